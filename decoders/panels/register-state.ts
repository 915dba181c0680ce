/** A panel's register fields, and what they hold before any write. */
import type { Basis, FieldState, RegisterState } from '../model/timeline.ts';
import type { Panel } from './panel.ts';
import type { BitField } from './serial-port.ts';

export function fieldsOf(panel: Panel | null): BitField[] {
  const owners = panel?.serial?.registers ?? panel?.controller?.commands ?? [];
  return owners.flatMap((owner): readonly BitField[] => owner.fields);
}

/** The state at power-on or, with a firmer basis, after a reset. */
export function defaultState(panel: Panel | null, basis: Basis = 'default'): RegisterState {
  const entries = fieldsOf(panel).map((field): [string, FieldState] => [
    field.name,
    { value: field.default, basis, doubtful: false },
  ]);
  return { fields: Object.fromEntries(entries), resetPinLow: false };
}
