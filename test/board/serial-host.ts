/** Drives the serial pins and the reset pin. */
import type { Board, SerialTiming, Transfer } from './board.ts';
import { highestBit, maskOf } from './pins.ts';
import type { Specimen } from './specimen.ts';

export interface Flip {
  readonly ns: number;
  readonly mask: number;
}

const [CS, SCL, SDA, RESET] = [maskOf('cs'), maskOf('scl'), maskOf('sda'), maskOf('reset')];
export const IDLE_SERIAL_LEVELS = CS | RESET;

/** The quiet time before and after the traffic. */
export const QUIET_NS = 2000;

const USUAL_TIMING: SerialTiming = {
  sclHighNs: 500,
  sclLowNs: 500,
  sdaSetupNs: 400,
  csSetupNs: 600,
  csHoldNs: 900,
  csHighNs: 2000,
};

type LineStart = (field: number, line: number) => number;

/** When power-up, the reset and the words that have no time of their own are over; null if there are none. */
export function endOfOpening(board: Board): number | null {
  const serial = board.serial ?? [];
  const timed = serial.findIndex((item) => typeof item !== 'number' && item.at !== undefined);
  const opening = {
    ...board,
    serial: timed < 0 ? serial : serial.slice(0, timed),
    reset: board.reset?.atNs === undefined ? board.reset : undefined,
  };
  return serialFlips(opening, () => 0).at(-1)?.ns ?? board.powerUpNs ?? null;
}

/** Every change, in order of time. */
export function serialFlips(board: Board, lineStart: LineStart): Flip[] {
  const flips: Flip[] = [];
  let nowNs = (board.powerUpNs ?? 0) + QUIET_NS;
  if (board.reset) {
    const { ns, atNs = nowNs } = board.reset;
    flips.push({ ns: atNs, mask: RESET }, { ns: atNs + ns, mask: RESET });
    if (board.reset.atNs === undefined) nowNs += ns + QUIET_NS;
  }
  let sda = 0n;
  for (const item of board.serial ?? []) {
    const transfer: Transfer = typeof item === 'number' ? { word: item } : item;
    const {
      word,
      bits = 16,
      at = nowNs,
      ...timing
    } = { ...USUAL_TIMING, ...board.serialTiming, ...transfer };
    const startNs = typeof at === 'number' ? at : lineStart(at.field, at.line);
    const riseNs = (bit: number): number =>
      startNs + timing.csSetupNs + bit * (timing.sclHighNs + timing.sclLowNs);
    for (let bit = 0; bit < bits; bit++) {
      const level = (BigInt(word) >> BigInt(bits - 1 - bit)) & 1n;
      if (level !== sda) flips.push({ ns: riseNs(bit) - timing.sdaSetupNs, mask: SDA });
      sda = level;
      flips.push({ ns: riseNs(bit), mask: SCL }, { ns: riseNs(bit) + timing.sclHighNs, mask: SCL });
    }
    const endNs = riseNs(Math.max(0, bits - 1)) + timing.csHoldNs;
    flips.push({ ns: startNs, mask: CS }, { ns: endNs, mask: CS });
    nowNs = endNs + timing.csHighNs;
  }
  return flips.sort((a, b) => a.ns - b.ns);
}

/** The same changes, each as late as its pin makes it. */
export function delayed(flips: readonly Flip[], specimen: Specimen): Flip[] {
  let levels = IDLE_SERIAL_LEVELS;
  return flips.map(({ ns, mask }) => {
    const direction = (levels ^= mask) & mask ? 'rising' : 'falling';
    return { ns: ns + specimen.delayNs(highestBit(mask), direction), mask };
  });
}
