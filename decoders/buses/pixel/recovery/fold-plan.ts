/** Decides from the first samples how to read the rest: where each pin is stable, and what repeats. */
import { SYNC_ROLES } from '../latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import type { Folding } from '../segment.ts';
import { ZONE_BINS } from '../timing/bins.ts';
import type { WireFormat } from '../wire-format.ts';
import { codeColumns, markedColumns, periodsIn, type Raster } from './field-period.ts';
import { Fold } from './fold.ts';
import type { PhasedSamples } from './phased-samples.ts';
import {
  findZones,
  type FoundZones,
  isFound,
  lagsWithinField,
  type Margin,
  Windows,
} from './stable-zones.ts';
import { withQuietSyncs } from './sync-zones.ts';

export interface FoldPlan extends Pick<Folding, 'kind'> {
  /** As the fold now stands. */
  readonly areFieldsSure: () => boolean;
  readonly fold: Fold;
  readonly firstClock: number;
}

interface Trial {
  readonly fold: Fold;
  /** The raster repeats, whether or not the picture does. */
  readonly holds: boolean;
  readonly moves: boolean;
}

/** Of so many samples in a row, some lies in the pin's stable zone. */
const WIDE_PULSE_SAMPLES = 32;
/** A picture moves if it changes in more than this share of the fields. */
const MOVING_SHARE = 0.25;
/** Where nothing is known to repeat, about so many clocks are read at a time. */
const CLOCKS_AT_ONCE = 1 << 18;
const PERIODS_TRIED = 2;
/** The raster may stop or slip before the samples end, and still be read up to there. */
const PARTS_TRIED = [1, 0.9, 0.5, 0.25];
/** Fields are compared so many apart, since some distances pair samples of much the same phase. */
const FIELDS_APART = [1, 2, 3, 4];
/** A period of this many fields may pass for one field, if the other pulses always fall between samples. */
const HIDDEN_FIELDS = [2, 3, 4, 5];
/** Where a period has several narrow pulses, a field this many times as long as another may be two. */
const UNEVEN_FIELDS = 1.5;

export function idleLevelsOf({ active }: WireFormat): number {
  return SYNC_ROLES.reduce((levels, role) => levels | (active[role] === 'low' ? PIN[role] : 0), 0);
}

export function planFold(
  samples: PhasedSamples,
  format: WireFormat,
  { pins, lineClocks, margin }: { pins: number; lineClocks: number; margin: Margin },
): FoldPlan {
  const firstClock = Math.ceil(samples.clocks[0]) + 1;
  const byPairs = findZones(samples, lagsWithinField(samples, lineClocks), pins);
  const zones = withQuietSyncs(byPairs, samples, pins, lineClocks);
  const windows = new Windows(zones, pins, margin);
  const rasterPins = new Int32Array(lineClocks).fill(SYNC_PINS);
  const isVsyncWide = hasWideVsync(samples, format);
  const unfolded = (kind: FoldPlan['kind']): FoldPlan => {
    const fold = new Fold(
      samples,
      lineClocks * Math.ceil(CLOCKS_AT_ONCE / lineClocks),
      windows,
      rasterPins,
    );
    const areFieldsSure = (): boolean =>
      kind === 'direct' || format.framing === 'de' || isVsyncWide;
    return { fold, firstClock, kind, areFieldsSure };
  };
  if (windows.narrowest > samples.clocksPerTick + 1 / ZONE_BINS) return unfolded('direct');

  const pulseLevel =
    pins & PIN.vsync && !isVsyncWide ? PIN.vsync & ~idleLevelsOf(format) : undefined;
  const raster: Raster = { samples, windows, lineClocks, firstClock, pulseLevel };
  const isCoded = format.framing === 'embedded';
  const marks = isCoded ? pins & DATA_PINS : pins & PIN.vsync || pins & PIN.de;
  const codes = isCoded ? codeColumns(raster, marks) : [];
  for (const column of codes.flat()) rasterPins[column] |= marks;
  const column = isCoded
    ? codes.at(0)?.at(-1)
    : markedColumns(raster, marks, marks & ~idleLevelsOf(format)).at(0);
  if (marks === 0 || column === undefined) return unfolded('lines');

  for (const part of PARTS_TRIED.map((share) => samples.firstPart(share))) {
    let tried = 0;
    for (const lines of periodsIn({ ...raster, samples: part }, column, marks)) {
      const clocks = lines * lineClocks;
      const foldBy = (own: FoundZones): Trial =>
        tryFold(
          new Fold(samples, clocks, new Windows(own, pins, margin), rasterPins),
          part,
          firstClock,
        );
      const finer = foldBy(zonesAcrossFields(part, clocks, pins, zones));
      // A picture that scrolls by a clock a field shows zones just where it has none.
      const { fold, holds } = finer.moves ? foldBy(zones) : finer;
      if (holds) {
        const areFieldsSure = (): boolean =>
          isCoded
            ? codes.length === 2 &&
              codes.flat().every((own) => isColumnKnown(fold, own, lineClocks, marks))
            : !mayHideFields(fold, marks, idleLevelsOf(format), lineClocks);
        return { fold, firstClock, kind: 'fields', areFieldsSure };
      }
      if (++tried === PERIODS_TRIED) break;
    }
  }
  return unfolded('lines');
}

/** A still picture is more like itself a field later than a line later. The syncs, which prove the period, stay. */
function zonesAcrossFields(
  samples: PhasedSamples,
  clocks: number,
  pins: number,
  byLines: FoundZones,
): FoundZones {
  const held = samples.count * samples.clocksPerTick;
  const lags = FIELDS_APART.map((fields) => fields * clocks).filter(
    (lag, n) => n === 0 || 2 * lag < held,
  );
  return findZones(samples, lags, pins).map((zone, bit) =>
    isFound(zone) && !(SYNC_PINS & (1 << bit) && isFound(byLines[bit])) ? zone : byLines[bit],
  );
}

/** It leaves the raster in the fold, so that no pulse is missing from the first fields either. */
function tryFold(fold: Fold, samples: PhasedSamples, firstClock: number): Trial {
  let [periods, changes] = [0, 0];
  for (let clock = firstClock; clock < samples.clocks[samples.count - 1]; clock += fold.clocks) {
    const { raster, picture } = fold.gather(clock, samples);
    if (raster !== 0) return { fold, holds: false, moves: false };
    periods++;
    if (picture !== 0) {
      changes++;
      fold.forgetPicture();
    }
    fold.merge(0);
  }
  fold.forgetPicture();
  return { fold, holds: true, moves: changes > Math.max(1, MOVING_SHARE * periods) };
}

/** Each of its words was seen, or lies between two that were and agree. */
function isColumnKnown(fold: Fold, column: number, lineClocks: number, lanes: number): boolean {
  const { levels, everSeen, clocks } = fold;
  for (let cell = column; cell < clocks; cell += lineClocks) {
    const [above, below] = [-2, 2].map((lines) => (cell + clocks + lines * lineClocks) % clocks);
    const agreed = everSeen[above] & everSeen[below] & ~(levels[above] ^ levels[below]);
    if (lanes & ~everSeen[cell] & ~agreed) return false;
  }
  return true;
}

function hasWideVsync(samples: PhasedSamples, format: WireFormat): boolean {
  if (!format.active.vsync) return false;
  const idle = idleLevelsOf(format) & PIN.vsync;
  for (let end = 0; end < samples.count;) {
    const start = samples.find(end, PIN.vsync, idle, false);
    end = samples.find(start, PIN.vsync, idle);
    if (end - start >= WIDE_PULSE_SAMPLES) return true;
  }
  return false;
}

function mayHideFields(
  { levels, everSeen, clocks }: Fold,
  pin: number,
  idleLevels: number,
  lineClocks: number,
): boolean {
  const active: number[] = [];
  for (let cell = 0; cell < clocks && active.length < ZONE_BINS; cell++)
    if ((levels[cell] ^ idleLevels) & everSeen[cell] & pin) active.push(cell);
  const gaps = active
    .map((cell, n) => (active.at(n + 1) ?? active[0] + clocks) - cell)
    .filter((gap) => gap > lineClocks);
  if (active.length < ZONE_BINS && Math.max(...gaps) > UNEVEN_FIELDS * Math.min(...gaps))
    return true;
  const isUnseenAfter = (lag: number): boolean =>
    active.every((cell) => !(everSeen[(cell + lag) % clocks] & pin));
  return HIDDEN_FIELDS.some((fields) => clocks % fields === 0 && isUnseenAfter(clocks / fields));
}
