/** Streams the joined contents of zip members, inflating the next ones while these are in use. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Source } from '../formats/format.ts';
import { inflateStreaming, inflateWhole, roomFor, type WholeMember } from './inflate.ts';
import type { Member } from './member.ts';

const MAX_WHOLE_BYTES = 20 << 20;
const MAX_MEMBERS_AHEAD = 8;
const SPARE_ROOMS = new WeakMap<Source, Buffer[]>();

interface Range {
  /** Offsets into the joined contents. More than `to` may come; no member outside is inflated. */
  readonly from?: number;
  readonly to?: number;
  /** How much may be inflated before it is asked for. */
  readonly aheadBytes?: number;
  /** A member up to this size is inflated in one piece, and checked before any of it is used. */
  readonly wholeBytes?: number;
}

/** A chunk is valid until the next is asked for. At a damaged member it logs that and ends. */
export async function* memberBytes(
  source: Source,
  members: readonly Member[],
  { from = 0, to = Infinity, aheadBytes = 12 << 20, wholeBytes = MAX_WHOLE_BYTES }: Range = {},
): AsyncGenerator<Buffer> {
  const { path, name, log } = source;
  const { wanted, start } = covering(members, from, to);
  const queue = new ReadAhead(path, spareRoomsOf(source), wanted, aheadBytes, wholeBytes);
  let skip = from - start;
  for (const member of wanted) {
    const chunks = queue.next();
    try {
      let step = await chunks.next();
      for (; !step.done; step = await chunks.next()) {
        if (Math.max(0, skip) < step.value.length) yield step.value.subarray(Math.max(0, skip));
        skip -= step.value.length;
      }
      if (step.value) continue;
    } finally {
      await chunks.return(true);
    }
    const doubt = fitsIn(wholeBytes, member) ? '' : ' What was read of it may be wrong.';
    log.damaged(
      `${name} is damaged: its member ${member.name}, at byte ${member.headerOffset}, fails its CRC check.${doubt}`,
    );
    return;
  }
}

/** A capture is read several times, and fresh memory takes as long to fault in as to fill. */
function spareRoomsOf(source: Source): Buffer[] {
  const rooms = SPARE_ROOMS.get(source) ?? [];
  SPARE_ROOMS.set(source, rooms);
  return rooms;
}

function covering(
  members: readonly Member[],
  from: number,
  to: number,
): { wanted: Member[]; start: number } {
  const wanted: Member[] = [];
  let start = 0;
  let end = 0;
  for (const member of members) {
    if (end >= to) break;
    end += member.whole?.size ?? Infinity;
    // An empty member is checked too: its size may be what is damaged.
    if (end >= from) wanted.push(member);
    else start = end;
  }
  return { wanted, start };
}

function fitsIn(bytes: number, member: Member): member is WholeMember {
  return member.whole !== null && member.whole.size + member.compressedSize <= bytes;
}

class ReadAhead {
  readonly #jobs: { room: Buffer; bytes: Promise<Buffer | null> }[] = [];
  #next = 0;

  constructor(
    private readonly path: string,
    private readonly spareRooms: Buffer[],
    private readonly members: readonly Member[],
    private readonly aheadBytes: number,
    private readonly wholeBytes: number,
  ) {}

  /** The next member's chunks. Returns whether it was sound. */
  async *next(): AsyncGenerator<Buffer, boolean> {
    const member = this.members[this.#next];
    if (!fitsIn(this.wholeBytes, member)) {
      this.#next++;
      return yield* inflateStreaming(this.path, member);
    }
    const job = this.#jobs.shift() ?? this.#start(member);
    this.#next++;
    const bytes = await job.bytes;
    if (!bytes) return false;
    this.#startMore();
    try {
      yield bytes;
    } finally {
      this.spareRooms.push(job.room);
    }
    // zlib needs the event loop between the steps of a job.
    await nextTurn();
    return true;
  }

  #startMore(): void {
    // Many reads are glances at the first member, so the reach grows only as members are used.
    const reach = Math.min(MAX_MEMBERS_AHEAD, this.#next - 1);
    let bytes = 0;
    for (const [i, member] of this.members.slice(this.#next, this.#next + reach).entries()) {
      if (!fitsIn(this.wholeBytes, member) || (bytes += member.whole.size) > this.aheadBytes)
        return;
      if (i === this.#jobs.length) this.#jobs.push(this.#start(member));
    }
  }

  #start(member: WholeMember): { room: Buffer; bytes: Promise<Buffer | null> } {
    const needed = roomFor(member);
    const spare = this.spareRooms.pop();
    // Members differ a little in compressed size, so a margin lets the next one fit too.
    const room =
      spare && spare.length >= needed ? spare : Buffer.allocUnsafe(Math.ceil(needed * 1.25));
    return { room, bytes: inflateWhole(this.path, member, room).catch(() => null) };
  }
}
