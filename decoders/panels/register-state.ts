/** A panel's register fields, and what they hold before any write. */
import type { Basis, FieldState, RegisterState } from '../model/timeline.ts';
import type { Panel } from './panel.ts';
import type { BitField } from './serial-port.ts';

/** Every rule that is applied looks its fields up, and a controller has hundreds. */
const listed = new WeakMap<object, readonly BitField[]>();

export function fieldsOf(panel: Panel | null): readonly BitField[] {
  const owners = panel?.serial?.registers ?? panel?.controller?.commands ?? [];
  const fields = listed.get(owners) ?? owners.flatMap((owner): readonly BitField[] => owner.fields);
  listed.set(owners, fields);
  return fields;
}

/** The state at power-on or, with a firmer basis, after a reset. */
export function defaultState(panel: Panel | null, basis: Basis = 'default'): RegisterState {
  const entries = fieldsOf(panel).map((field): [string, FieldState] => [
    field.name,
    { value: field.default, basis, doubtful: false },
  ]);
  return { fields: Object.fromEntries(entries), resetPinLow: false };
}
