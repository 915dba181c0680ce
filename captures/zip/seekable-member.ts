/**
 * One zip member, read from any offset again and again. Deflate cannot seek, so all that lies ahead
 * of the offset is inflated and dropped; once that has cost more than unpacking the member would,
 * it is unpacked to a temporary file.
 */
import { rm, writeFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { chunkBuffer, chunksOf } from '../disk-file.ts';
import type { Source } from '../formats/format.ts';
import type { Member } from './member.ts';
import { memberBytes } from './member-bytes.ts';

/** Inflating this much takes a millisecond or two, and 32 of them at once fit in memory. */
const SMALL_BYTES = 1 << 20;

export class SeekableMember {
  #droppedBytes = 0;
  /** The unpacked copy's path, or null if there is no room for one. */
  #copy: Promise<string | null> | undefined;

  constructor(
    private readonly source: Source,
    private readonly member: Member,
  ) {}

  /** A chunk is valid until the next is asked for. At damage it logs that and ends. */
  async *bytesFrom(offset: number): AsyncGenerator<Buffer, void> {
    if (offset > SMALL_BYTES) this.#droppedBytes += offset;
    if (this.#droppedBytes > (this.member.whole?.size ?? Infinity)) this.#copy ??= this.#unpack();
    const copy = await this.#copy;
    if (!copy) {
      yield* this.#inflated(offset);
      return;
    }
    for (const chunk of chunksOf(copy, offset, Infinity, chunkBuffer())) {
      yield chunk;
      // Signals and timers need the event loop.
      await nextTurn();
    }
  }

  #inflated(from: number): AsyncGenerator<Buffer> {
    return memberBytes(this.source, [this.member], { from, wholeBytes: SMALL_BYTES });
  }

  async #unpack(): Promise<string | null> {
    let path: string | undefined;
    try {
      path = this.source.scratchPath(`member-at-${this.member.headerOffset}`);
      await writeFile(path, this.#inflated(0));
      return path;
    } catch {
      if (path !== undefined) await rm(path, { force: true });
      return null;
    }
  }
}
