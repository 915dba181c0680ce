/** What the lists share. */
import type { JSX } from 'preact';
import type { ListedField } from '../../protocol.ts';

export function Fields({ fields }: { fields: readonly ListedField[] }): JSX.Element {
  return (
    <>
      {fields.map(({ name, meaning, isMarked }) => (
        <span class={isMarked ? 'field changed' : 'field'}>
          <b>{name}</b> {meaning}
        </span>
      ))}
    </>
  );
}

/** A ref for the item that is current. */
export function keepInSight(element: HTMLElement | null): void {
  // Its content is laid out only after the ref is set.
  if (element)
    requestAnimationFrame(() => {
      element.scrollIntoView({ block: 'nearest' });
    });
}
