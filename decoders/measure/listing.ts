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
  /** A ring, in which the oldest is at `next`. */
  private readonly last: { item: Item; isNotable: boolean }[] = [];
  private next = 0;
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
    const oldest = this.last.at(this.next);
    this.last[this.next] = { item, isNotable: isNotable && size < 2 };
    this.next = (this.next + 1) % LAST_KEPT;
    if (oldest?.isNotable && this.notable++ < NOTABLE_KEPT) this.kept.push(oldest.item);
  }

  get listed(): Listed<Item> {
    const last = [...this.last.slice(this.next), ...this.last.slice(0, this.next)];
    const items = [...this.kept, ...last.map(({ item }) => item)];
    return { items, leftOut: this.count - items.length };
  }
}
