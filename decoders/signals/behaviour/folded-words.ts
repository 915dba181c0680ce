/** Latches the channels that may be data lanes by the recovered clock, where DCLK is only an alias. */
import type { Capture, Span } from '../../../captures/capture.ts';
import { DATA_PINS, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import { PixelBus } from '../../buses/pixel/pixel-bus.ts';
import type { WireHints } from '../../buses/pixel/survey/survey.ts';
import { LEAST_SAMPLES_PER_CLOCK } from '../../buses/pixel/wire-format.ts';
import type { Field } from '../../buses/pixel/field.ts';
import { selectionOf, wiredPins, type Wiring } from '../../buses/roles.ts';
import { COLOURS, lanesOf } from '../data-buses.ts';
import type { ControlPins } from './control-pins.ts';
import { MOST_WORDS, type Words } from './words.ts';

const BYTE = 8;
/** From the lowest bit of a word up. */
const ALL_LANES = COLOURS.flatMap(lanesOf);
/** A line is a whole number of real clocks, to within this. */
const WHOLE_WITHIN = 0.05;
/** Words have come by then at any rate that can be folded. */
const PATIENCE_TICKS = 1 << 23;

const NO_HINTS: WireHints = {
  edge: null,
  clearanceNs: null,
  preferSyncPins: false,
  likelyClocksHz: [],
  likelyLines: [],
  pixelClockHz: null,
};

export function mayBeAlias({ clock, hsync, de }: ControlPins): boolean {
  const line = hsync ?? de;
  if (!clock?.freeRunning || !line) return false;
  const clocks = line.period / clock.period;
  return (
    clock.period < LEAST_SAMPLES_PER_CLOCK || Math.abs(clocks - Math.round(clocks)) > WHOLE_WITHIN
  );
}

/** Null where the clock is no alias, or cannot be recovered. */
export async function foldedWords(
  capture: Capture,
  lanes: readonly number[],
  { clock, hsync, vsync, de }: ControlPins,
  range: Span,
): Promise<Words | null> {
  if (!clock?.freeRunning || lanes.length > ALL_LANES.length) return null;
  // BT.656 is looked for on the high lanes of a byte.
  const shift = Math.max(0, BYTE - lanes.length);
  const wiring: Wiring = { dclk: clock.trace.channel };
  lanes.forEach((channel, n) => (wiring[ALL_LANES[shift + n]] = channel));
  if (hsync) wiring.hsync = hsync.trace.channel;
  if (vsync) wiring.vsync = vsync.channel;
  if (de) wiring.de = de.trace.channel;
  const [selection, pins] = [selectionOf(wiring, PIXEL_BUS), wiredPins(wiring, PIXEL_BUS)];
  const bus = new PixelBus({
    probes: { timeBase: capture.timeBase, pins },
    skewNs: 0,
    nearNs: 0,
    timeline: { initial: { fields: {}, resetPinLow: false }, changes: [] },
    hintsFor: () => ({ ...NO_HINTS, preferSyncPins: (hsync ?? de) !== undefined }),
  });

  const values = new Int32Array(MOST_WORDS);
  const kept = { count: 0, perLine: null as number | null };
  const wantsMore = (fields: Iterable<Field>): boolean => {
    for (const { format, words } of fields) {
      if (!format.recovery) return false;
      kept.perLine = format.framing === 'embedded' ? null : format.recovery.lineClocks;
      for (let i = 0; i < words.length && kept.count < MOST_WORDS; i++)
        values[kept.count++] = (words[i] & DATA_PINS) >> shift;
      if (kept.count === MOST_WORDS) return false;
    }
    return true;
  };
  const toTick = Math.min(range.endTick, range.tick + PATIENCE_TICKS);
  let isWanted = true;
  for await (const block of capture.read(selection, { fromTick: range.tick, toTick })) {
    isWanted = wantsMore(bus.push(block));
    if (!isWanted) break;
  }
  if (isWanted) wantsMore(bus.finish());
  const { count, perLine } = kept;
  return count > 0 ? { values: values.subarray(0, count), width: lanes.length, perLine } : null;
}
