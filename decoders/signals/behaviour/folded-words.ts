/** Latches the channels that may be data lanes by the recovered clock, where DCLK is only an alias. */
import type { Capture, Span } from '../../../captures/capture.ts';
import { DATA_PINS, PIN } from '../../buses/pixel/layout.ts';
import { PixelBus } from '../../buses/pixel/pixel-bus.ts';
import type { WireHints } from '../../buses/pixel/survey/survey.ts';
import { LEAST_SAMPLES_PER_CLOCK } from '../../buses/pixel/wire-format.ts';
import type { Field } from '../../buses/pixel/field.ts';
import type { ControlPins } from './control-pins.ts';
import { MOST_WORDS, type Words } from './words.ts';

const BYTE = 8;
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
  if (!clock?.freeRunning || 2 ** lanes.length > DATA_PINS + 1) return null;
  // BT.656 is looked for on the high lanes of a byte.
  const shift = Math.max(0, BYTE - lanes.length);
  const selection = new Array<number | null>(32).fill(null);
  selection.splice(shift, lanes.length, ...lanes);
  const controls = { dclk: clock.trace, hsync: hsync?.trace, vsync, de: de?.trace };
  for (const [role, trace] of Object.entries(controls))
    selection[Math.log2(PIN[role as keyof typeof PIN])] = trace?.channel ?? null;
  const pins = selection.reduce(
    (all: number, channel, bit) => (channel === null ? all : all | (1 << bit)),
    0,
  );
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
