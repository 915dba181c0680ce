/** Keeps the last few results of work that a user's next move is likely to need again. */
export class Recent<Key, Value> {
  private readonly values = new Map<Key, Value>();
  /** Asked for again word after word, it need not be moved to the end each time. */
  private newest: { key: Key; value: Value } | null = null;

  constructor(private readonly most: number) {}

  get(key: Key, make: () => Value): Value {
    if (this.newest?.key === key) return this.newest.value;
    const value = this.values.get(key) ?? make();
    this.newest = { key, value };
    this.values.delete(key);
    this.values.set(key, value);
    const [oldest] = this.values.keys();
    if (this.values.size > this.most) this.values.delete(oldest);
    return value;
  }
}
