/** Reads value change dumps from simulators, logic analyzers and the Vivado ILA. */
import { BlockBuilder } from '../../blocks/block-builder.ts';
import { bitsByChannel } from '../../blocks/selection.ts';
import type { Channel } from '../../capture.ts';
import type { Recording, Source } from '../format.ts';
import { UNKNOWN_LEVELS } from '../shared-notes.ts';
import { type BodyListener, type Dump, walkBody } from './body.ts';
import { countEdges } from './edge-tally.ts';
import { readHeader } from './header.ts';
import { Identifiers } from './identifiers.ts';
import { producerOf } from './producer.ts';
import { type Bit, type Tap, TappedLevels } from './tapped-levels.ts';
import { type Timeline, timelineOf } from './timeline.ts';

/** The ILA's own marks. Where either of the last two changes, clocks are missing. */
const ILA_MARKS = ['_TRIGGER', '_WINDOW', '_GAP'];

type Wire = Bit & { readonly channel: Channel };

export async function readVcd(source: Source): Promise<Recording> {
  const header = await readHeader(source);
  const dump = { source, header, producer: producerOf(header), identifiers: new Identifiers() };
  const marks = dump.producer.kind === 'ila' ? ILA_MARKS : [];
  const declared = wiresOf(dump);
  const wires = declared.filter(({ channel }) => !marks.includes(channel.name));
  const timeline = await timelineOf(dump);
  const breaks = await timesOfChange(
    dump,
    declared.filter(({ channel }) => marks.includes(channel.name, 1)),
  );

  return {
    format: 'vcd',
    channels: wires.map(({ channel }) => channel),
    timeBase: timeline.timeBase,
    // Only in exact time is every change in the file an edge in the capture.
    ...(timeline.timeBase.kind === 'exact' && {
      countEdges: (onProgress) => countEdges(dump, wires, onProgress),
    }),
    async *read(selection, { onProgress } = {}) {
      const taps = [...bitsByChannel(selection)].map(([i, bits]) => ({ ...wires[i], bits }));
      const collector = new Collector(dump, taps, timeline, breaks);
      for await (const done of walkBody(dump, collector)) {
        if (taps.some(({ bits }) => bits & collector.everUnknown)) source.log.note(UNKNOWN_LEVELS);
        yield* collector.builder.take(collector.endTick);
        onProgress?.(done);
      }
    },
  };
}

function wiresOf({ header, producer, identifiers }: Dump): Wire[] {
  return header.variables.flatMap(({ id, scope, bits }) => {
    const identifier = identifiers.add(id);
    // Only a simulator's scopes mean anything.
    const prefix = producer.kind === 'simulator' ? scope : '';
    return bits.map(({ name, bus }, significance) => ({
      identifier,
      significance,
      channel: { name: prefix + name, ...(bus && { bus: { ...bus, name: prefix + bus.name } }) },
    }));
  });
}

async function timesOfChange(dump: Dump, wires: readonly Wire[]): Promise<number[]> {
  const times: number[] = [];
  if (wires.length === 0) return times;
  let last: number | undefined;
  const marks = new TappedLevels(
    dump.identifiers,
    wires.map((wire, bit) => ({ ...wire, bits: 1 << bit })),
  );
  const pieces = walkBody(dump, {
    changed: marks.changed.bind(marks),
    settled(time) {
      if (marks.levels !== (last ?? marks.levels)) times.push(time);
      last = marks.levels;
    },
    paused: () => undefined,
    ended: () => undefined,
  });
  while (!(await pieces.next()).done);
  return times;
}

class Collector extends TappedLevels implements BodyListener {
  readonly builder = new BlockBuilder();
  everUnknown = 0;
  endTick: number | undefined;
  #nextBreak = 0;

  constructor(
    dump: Dump,
    taps: readonly Tap[],
    private readonly timeline: Timeline,
    private readonly breaks: readonly number[],
  ) {
    super(dump.identifiers, taps);
  }

  settled(time: number): void {
    const tick = this.timeline.tickOf(time);
    if (this.#nextBreak < this.breaks.length && this.breaks[this.#nextBreak] === time) {
      this.#nextBreak++;
      this.builder.interrupt(tick);
    }
    this.everUnknown |= ~this.known;
    this.builder.set(tick, this.levels, this.known);
  }

  paused(time: number): void {
    this.builder.interrupt(this.timeline.tickOf(time));
  }

  ended(time: number, wasSettled: boolean): void {
    this.endTick = this.timeline.tickOf(time) + (wasSettled ? 1 : 0);
  }
}
