/** Drives the video pins: each line's words and clock, edge by edge. */
import type { Direction, TimingFault, Video } from './board.ts';
import { inactiveLevels, LineWords } from './line-words.ts';
import { bitOf, DATA, highestBit, maskOf, type Pin } from './pins.ts';
import type { Line } from './raster.ts';
import type { Sampler } from './sampler.ts';
import type { Specimen } from './specimen.ts';

const DCLK = maskOf('dclk');
const ALL = DATA | maskOf('hsync') | maskOf('vsync') | maskOf('de');
const DIRECTIONS = ['rising', 'falling'] as const;

export function idleVideoLevels(video: Video): number {
  return inactiveLevels(video) | (video.edge === 'falling' ? DCLK : 0);
}

export class VideoHost {
  private readonly words: LineWords;
  /** Of the line in hand: by pin and the level changed to, and by clock. */
  private readonly setupsNs = new Float64Array(2 * (highestBit(ALL) + 1));
  private latchesNs = new Float64Array(0);
  private last: Line | undefined;
  private levels: number;
  private hasStopped = false;

  constructor(
    video: Video,
    private readonly specimen: Specimen,
    private readonly sampler: Sampler,
  ) {
    this.words = new LineWords(specimen.blanking);
    this.levels = idleVideoLevels(video);
  }

  /** Each clock's period opens idle, has its latching edge, and closes by going idle again. */
  send(line: Line): void {
    this.hasStopped ||= line.faults.some(({ kind }) => kind === 'stop');
    if (this.hasStopped) return;
    const { sampler, specimen } = this;
    const { duty = 0.5, edge, gated, hStart, activeClocks } = line.video;
    const { periodNs } = line;
    const activeNs = periodNs * (edge === 'falling' ? 1 - duty : duty);
    const firstLatchNs = line.startNs + periodNs - activeNs;
    const [riseNs, fallNs] = DIRECTIONS.map((way) => specimen.delayNs(bitOf('dclk'), way));
    const pulseNs = activeNs + (edge === 'falling' ? riseNs - fallNs : fallNs - riseNs);
    const [firstClocked, endClocked] = gated ? [hStart, hStart + activeClocks] : [0, line.clocks];
    const idleClock = idleVideoLevels(line.video) & DCLK;
    if ((this.levels & DCLK) !== idleClock) {
      sampler.flip(specimen.trueNs(line.startNs + periodNs / 8), DCLK);
    }

    const { last } = this;
    if (last?.periodNs !== periodNs || last.faults.length + line.faults.length > 0) {
      for (let at = 0; at < this.setupsNs.length; at++)
        this.setupsNs[at] = setupNs(line, specimen, at >> 1, at & 1 ? 'rising' : 'falling');
    }
    this.last = line;
    if (this.latchesNs.length < line.clocks) this.latchesNs = new Float64Array(line.clocks);
    specimen.fillTrueNs(this.latchesNs, line.clocks, firstLatchNs, periodNs);
    this.levels = this.clockOut(this.words.of(line), firstClocked, endClocked, pulseNs) | idleClock;

    for (const fault of line.faults) {
      if (fault.kind !== 'glitch') continue;
      const middleNs = specimen.trueNs(firstLatchNs + fault.clock * periodNs) + pulseNs / 2;
      sampler.flip(middleNs - fault.ns / 2, DCLK);
      sampler.flip(middleNs + fault.ns / 2, DCLK);
    }
  }

  /** Returns the last word. */
  private clockOut(
    words: Int32Array,
    firstClocked: number,
    endClocked: number,
    pulseNs: number,
  ): number {
    const { sampler, latchesNs, setupsNs } = this;
    let previous = this.levels;
    for (let clock = 0; clock < words.length; clock++) {
      const latchNs = latchesNs[clock];
      const word = words[clock];
      for (let changed = (previous ^ word) & ALL; changed !== 0;) {
        const bit = highestBit(changed);
        sampler.flip(latchNs - setupsNs[2 * bit + ((word >> bit) & 1)], 1 << bit);
        changed ^= 1 << bit;
      }
      previous = word;
      if (clock < firstClocked || clock >= endClocked) continue;
      sampler.flip(latchNs, DCLK);
      sampler.flip(latchNs + pulseNs, DCLK);
    }
    return previous;
  }
}

/** How long before the latching edge a pin changes on this line, but for jitter. */
export function setupNs(line: Line, specimen: Specimen, bit: number, direction: Direction): number {
  const fault = line.faults.findLast(
    (fault): fault is TimingFault =>
      (fault.kind === 'setup' || fault.kind === 'hold') &&
      (fault.direction ?? direction) === direction &&
      (maskOfAll(fault.pins) & (1 << bit)) !== 0,
  );
  if (!fault) return line.periodNs / 2 - specimen.delayNs(bit, direction);
  return fault.kind === 'setup' ? fault.ns : line.periodNs - fault.ns;
}

function maskOfAll(pins: readonly Pin[] | 'data' | 'all'): number {
  if (typeof pins === 'string') return pins === 'data' ? DATA : ALL;
  return pins.reduce((mask, pin) => mask | maskOf(pin), 0);
}
