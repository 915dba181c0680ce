/** A list that stays bounded however much is added: the first, the notable and the last few. */

const LAST_KEPT = 100;
const NOTABLE_KEPT = 1000;

export interface Listed<Item> {
  readonly items: readonly Item[];
  readonly leftOut: number;
}

export class Listing<Item> {
  /** Of all that was added. */
  count = 0;
  private readonly kept: Item[] = [];
  private readonly last: { item: Item; isNotable: boolean }[] = [];
  private notable = 0;

  constructor(private room: number) {}

  /** A large item may take the room of several. */
  add(item: Item, isNotable: boolean, size = 1): void {
    this.count++;
    if (this.room > 0) {
      this.kept.push(item);
      this.room -= size;
      return;
    }
    if (this.last.push({ item, isNotable: isNotable && size < 2 }) <= LAST_KEPT) return;
    const oldest = this.last.shift();
    if (oldest?.isNotable && this.notable++ < NOTABLE_KEPT) this.kept.push(oldest.item);
  }

  get listed(): Listed<Item> {
    const items = [...this.kept, ...this.last.map(({ item }) => item)];
    return { items, leftOut: this.count - items.length };
  }
}
