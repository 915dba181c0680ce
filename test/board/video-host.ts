/** Drives the video pins: each line's words and clock, edge by edge. */
import type { Video } from './board.ts';
import { inactiveLevels, LineWords } from './line-words.ts';
import { DATA, maskOf, type Pin } from './pins.ts';
import type { Line } from './raster.ts';
import type { Sampler } from './sampler.ts';

const DCLK = maskOf('dclk');
const ALL = DATA | maskOf('hsync') | maskOf('vsync') | maskOf('de');

export function idleVideoLevels(video: Video): number {
  return inactiveLevels(video) | (video.edge === 'falling' ? DCLK : 0);
}

export class VideoHost {
  private readonly words = new LineWords();
  private levels: number;
  private hasStopped = false;

  constructor(
    video: Video,
    private readonly sampler: Sampler,
  ) {
    this.levels = idleVideoLevels(video);
  }

  /** Each clock's period opens idle, has its latching edge, and closes by going idle again. */
  send(line: Line): void {
    this.hasStopped ||= line.faults.some(({ kind }) => kind === 'stop');
    if (this.hasStopped) return;
    const { sampler } = this;
    const { clockHz, duty = 0.5, edge, gated, hStart, activeClocks } = line.video;
    const periodNs = 1e9 / clockHz;
    const activeNs = periodNs * (edge === 'falling' ? 1 - duty : duty);
    const firstLatchNs = line.startNs + periodNs - activeNs;
    const [firstClocked, endClocked] = gated ? [hStart, hStart + activeClocks] : [0, line.clocks];
    const idleClock = idleVideoLevels(line.video) & DCLK;
    if ((this.levels & DCLK) !== idleClock) sampler.flip(line.startNs + periodNs / 8, DCLK);

    const { masks, setupsNs } = launchGroups(line, periodNs);
    const words = this.words.of(line);
    let previous = this.levels;
    for (let clock = 0; clock < words.length; clock++) {
      const latchNs = firstLatchNs + clock * periodNs;
      const changed = previous ^ words[clock];
      previous = words[clock];
      for (let group = 0; group < masks.length; group++) {
        if (changed & masks[group]) sampler.flip(latchNs - setupsNs[group], changed & masks[group]);
      }
      if (clock < firstClocked || clock >= endClocked) continue;
      sampler.flip(latchNs, DCLK);
      sampler.flip(latchNs + activeNs, DCLK);
    }
    this.levels = previous | idleClock;

    for (const fault of line.faults) {
      if (fault.kind !== 'glitch') continue;
      const middleNs = firstLatchNs + fault.clock * periodNs + activeNs / 2;
      sampler.flip(middleNs - fault.ns / 2, DCLK);
      sampler.flip(middleNs + fault.ns / 2, DCLK);
    }
  }
}

/** The pins that change together, and how long before the latching edge; the last fault wins. */
function launchGroups(line: Line, periodNs: number): { masks: Int32Array; setupsNs: Float64Array } {
  let groups = [{ mask: ALL, setupNs: periodNs / 2 }];
  for (const fault of line.faults) {
    if (fault.kind !== 'setup' && fault.kind !== 'hold') continue;
    const mask = maskOfAll(fault.pins);
    const setupNs = fault.kind === 'setup' ? fault.ns : periodNs - fault.ns;
    groups = [
      ...groups.map((group) => ({ ...group, mask: group.mask & ~mask })),
      { mask, setupNs },
    ];
  }
  return {
    masks: Int32Array.from(groups, ({ mask }) => mask),
    setupsNs: Float64Array.from(groups, ({ setupNs }) => setupNs),
  };
}

function maskOfAll(pins: readonly Pin[] | 'data' | 'all'): number {
  if (typeof pins === 'string') return pins === 'data' ? DATA : ALL;
  return pins.reduce((mask, pin) => mask | maskOf(pin), 0);
}
