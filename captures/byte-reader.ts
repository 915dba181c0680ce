/** Takes fields of any length from a stream of chunks. */

export class ByteReader {
  #chunk: Buffer = Buffer.alloc(0);

  /** @param offset where the stream starts, in whatever it is part of */
  constructor(
    private readonly chunks: AsyncGenerator<Buffer, void>,
    public offset: number,
  ) {}

  /** Valid until the next call. Null if the stream ends first. */
  async take(length: number): Promise<Buffer | null> {
    if (length <= this.#chunk.length) return this.#advance(length);
    const joined = Buffer.allocUnsafe(length);
    return (await this.#consume(length, joined)) ? joined : null;
  }

  /** Returns whether there were as many. */
  skip(length: number): Promise<boolean> {
    return this.#consume(length);
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }

  async #consume(length: number, target?: Buffer): Promise<boolean> {
    for (let done = 0; done < length;) {
      if (this.#chunk.length === 0) {
        const step = await this.chunks.next();
        if (step.done) return false;
        this.#chunk = step.value;
      }
      const part = this.#advance(Math.min(length - done, this.#chunk.length));
      target?.set(part, done);
      done += part.length;
    }
    return true;
  }

  #advance(length: number): Buffer {
    const part = this.#chunk.subarray(0, length);
    this.#chunk = this.#chunk.subarray(length);
    this.offset += length;
    return part;
  }
}
