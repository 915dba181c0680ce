/** Keeps a report's size bounded, however much there is to say. */

export interface Fitted<Piece> {
  readonly pieces: Piece[];
  readonly leftOut: number;
}

/** Renders items in order until the next one would take the total past `bytes`. */
export function fit<Item, Piece extends { toString(): string }>(
  items: readonly Item[],
  bytes: number,
  render: (item: Item, index: number) => Piece,
): Fitted<Piece> {
  const pieces: Piece[] = [];
  let room = bytes;
  for (const [index, item] of items.entries()) {
    const piece = render(item, index);
    room -= Buffer.byteLength(piece.toString()) + 1;
    if (room < 0) break;
    pieces.push(piece);
  }
  return { pieces, leftOut: items.length - pieces.length };
}

/** No sentence of ours is this long; a name from a file may be. */
const LONGEST_TEXT = 2000;

export function clip(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}
