/** A report keeps few pictures, each for the first reason that there is for it. */

/** An index of -1 where there is no such frame. */
export type Wish = [frame: number, reason: string];

export function granted(wishes: readonly Wish[], most: number): Wish[] {
  const isFirst = ([frame]: Wish, at: number): boolean =>
    frame >= 0 && wishes.findIndex(([other]) => other === frame) === at;
  return wishes.filter(isFirst).slice(0, most);
}
