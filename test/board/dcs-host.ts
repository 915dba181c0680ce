/**
 * A host that talks to a DCS controller over 3-line SPI, 4-line SPI or the 8080 bus. It pauses between
 * words as its seed decides, and each pin is late by its own amount, unless it is `tidy`.
 *
 *     simulateDcs({ bus: '4-line', script: [...init(), ...draw(sunset(40, 30), { width: 40, height: 30 })] });
 */
import type { TransitionBlock } from '../../captures/capture.ts';
import type { Analyzer } from './board.ts';
import { seededRandom } from './random.ts';
import { type Recording, recordingOf } from './recording.ts';
import { Sampler } from './sampler.ts';

export type Step =
  /** On a 16-bit bus, `pixels` go two bytes a word. With `csEarly`, CS rises so many strobes too soon. */
  | { command: number; data?: ArrayLike<number>; pixels?: ArrayLike<number>; csEarly?: number }
  /** The controller answers, after a dummy clock if there is more than one byte. */
  | { read: number; answer: number[] }
  | { waitMs: number }
  | { resetUs: number }
  /** Strobes that are no part of a word, and bytes for another chip, sent with CS as it is. */
  | { strayClocks: number }
  | { otherChip: number[] }
  /** Waits until TE next rises, and then so much longer. */
  | { afterTeMs: number };

export interface DcsHost {
  readonly bus: '3-line' | '4-line' | '8080';
  /** A function is called for each reading, so that a long script need never be held. */
  readonly script: readonly Step[] | (() => Iterable<Step>);
  readonly lanes?: 8 | 16;
  readonly clockHz?: number;
  /** In mode 2, data changes just after the edge that latches it. */
  readonly spiMode?: 0 | 2 | 3;
  /** When CS rises. With `never` it is tied low and not probed. */
  readonly cs?: 'command' | 'word' | 'never';
  /** How long before its edge each of these pins changes, in place of half a cycle. */
  readonly setupNs?: Readonly<Record<string, number>>;
  readonly teHz?: number;
  readonly seed?: number;
  readonly tidy?: boolean;
}

export type DcsAnalyzer = Omit<Analyzer, 'probes' | 'spikes'> & {
  readonly probes?: readonly (string | null)[];
};

const LANES = Array.from({ length: 16 }, (_, bit) => `d${bit}`);
const PINS = ['cs', 'scl', 'sda', 'dc', 'reset', 'te', 'wr', 'rd', ...LANES];
const [CS, SCL, SDA, DC, RESET, TE, WR, RD] = PINS.map((_, bit) => 1 << bit);

/** TE is high for this share of a refresh. */
const TE_BLANKING = 0.05;
const STROBES_A_WORD = { '3-line': 9, '4-line': 8, '8080': 1 };
const QUIET_NS = 20_000;
const CHANGES_PER_BLOCK = 1 << 15;

export function dcsPinsOf({ bus, lanes = 8, cs, teHz }: DcsHost): string[] {
  const own = {
    '3-line': ['scl', 'sda'],
    '4-line': ['scl', 'sda', 'dc'],
    '8080': ['wr', 'rd', 'dc', ...LANES.slice(0, lanes)],
  };
  return [...(cs === 'never' ? [] : ['cs']), ...own[bus], 'reset', ...(teHz ? ['te'] : [])];
}

export function simulateDcs(
  host: DcsHost,
  analyzer: DcsAnalyzer = {},
): Recording & { signals: Record<string, string> } {
  const { probes = dcsPinsOf(host), names, sampleRateHz = 50e6 } = analyzer;
  const channelNames = probes.map((pin, at) =>
    names === 'numbered' || !pin ? `D${at}` : (names?.[at] ?? pin.toUpperCase()),
  );
  const masks = probes.map((pin) => (pin ? 1 << PINS.indexOf(pin) : 0));
  const sampling = { driftPpm: 20, ...analyzer, sampleRateHz };
  return {
    ...recordingOf(() => new Driver(host, sampling).run(), masks, channelNames, sampling),
    signals: Object.fromEntries(
      probes.flatMap((pin, at) => (pin ? [[pin, channelNames[at]]] : [])),
    ),
  };
}

class Driver {
  private readonly sampler: Sampler;
  private readonly random: () => number;
  private readonly lateNs: number[];
  private readonly setups: { pin: number; ns: number }[];
  private readonly periodNs: number;
  private readonly strobe: number;
  private readonly restsHigh: boolean;
  private levels: number;
  private nowNs = QUIET_NS;
  private tePulses = 0;

  constructor(
    private readonly host: DcsHost,
    analyzer: DcsAnalyzer,
  ) {
    const { bus, clockHz = 5e6, spiMode = 0, seed = 1, cs, tidy } = host;
    this.random = seededRandom(seed);
    this.periodNs = 1e9 / clockHz;
    this.lateNs = PINS.map(() => (tidy ? 0 : 1.5 * this.random()));
    this.setups = Object.entries(host.setupNs ?? {}).map(([pin, ns]) => ({
      pin: 1 << PINS.indexOf(pin),
      ns,
    }));
    this.strobe = bus === '8080' ? WR : SCL;
    this.restsHigh = bus === '8080' || spiMode > 0;
    this.levels = (cs === 'never' ? 0 : CS) | DC | RESET | RD | (this.restsHigh ? this.strobe : 0);
    this.sampler = new Sampler({ seed, jitterNs: tidy ? 0 : 0.2, ...analyzer }, this.levels);
  }

  *run(): Generator<TransitionBlock> {
    const { script } = this.host;
    for (const step of typeof script === 'function' ? script() : script) {
      if ('command' in step) yield* this.command(step);
      else if ('read' in step) this.read(step.read, step.answer);
      else if ('waitMs' in step) this.nowNs += step.waitMs * 1e6;
      else if ('resetUs' in step) this.pulse(RESET, step.resetUs * 1e3);
      else if ('afterTeMs' in step)
        this.nowNs = this.teNs(Math.ceil(this.nowNs / this.teNs(1))) + step.afterTeMs * 1e6;
      else if ('strayClocks' in step)
        for (let n = 0; n < step.strayClocks; n++) this.pulse(this.strobe, 10 * this.periodNs);
      else for (const byte of step.otherChip) this.word(byte, true);
    }
    yield this.take(this.nowNs + QUIET_NS);
  }

  private *command({
    command,
    data = [],
    pixels = [],
    csEarly = 0,
  }: Step & { command: number }): Generator<TransitionBlock> {
    const bytesAWord = this.host.lanes === 16 ? 2 : 1;
    const count = 1 + data.length + pixels.length / bytesAWord;
    const pixelWord = (at: number): number =>
      bytesAWord === 2 ? (pixels[2 * at] << 8) | pixels[2 * at + 1] : pixels[at];
    const strobes = STROBES_A_WORD[this.host.bus];
    for (let at = 0; at < count; at++) {
      if (at === 0 || this.host.cs === 'word') this.select(true);
      const value =
        at === 0 ? command : at <= data.length ? data[at - 1] : pixelWord(at - 1 - data.length);
      this.word(value, at > 0, (count - at) * strobes - csEarly);
      if (at === count - 1 || this.host.cs === 'word') this.select(false);
      if (this.sampler.count >= CHANGES_PER_BLOCK) yield this.take(this.nowNs - this.periodNs);
    }
  }

  private read(command: number, answer: readonly number[]): void {
    this.select(true);
    this.word(command, false);
    this.set(DC, DC, this.nowNs);
    if (this.host.bus === '8080') {
      for (const byte of [0, ...answer]) {
        this.set(0xff << 8, byte << 8, this.nowNs + 2 * this.periodNs);
        this.pulse(RD, 2 * this.periodNs);
      }
    } else {
      const bits = answer.flatMap((byte) =>
        [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (byte >> bit) & 1),
      );
      // The controller is slow, and its bits come only just in time.
      for (const bit of answer.length > 1 ? [0, ...bits] : bits)
        this.cycle(SDA, bit * SDA, 0.45 * this.periodNs);
    }
    this.select(false);
  }

  /** CS rises after `selectedFor` strobes, if that is within this word. */
  private word(value: number, isData: boolean, selectedFor = Infinity): void {
    const { bus, tidy } = this.host;
    if (isData !== ((this.levels & DC) !== 0) && bus !== '3-line') {
      this.set(DC, isData ? DC : 0, this.nowNs + this.periodNs);
      this.nowNs += 2 * this.periodNs;
    }
    if (!tidy && selectedFor > 18 && this.random() < 0.1)
      this.nowNs += 3 * this.random() * this.periodNs;
    const bits = STROBES_A_WORD[bus];
    for (let bit = 0; bit < bits; bit++) {
      if (bit === selectedFor) this.set(CS, CS, this.nowNs);
      if (bus === '8080') this.cycle(0xffff << 8, value << 8);
      else this.cycle(SDA, (((isData ? 0x100 : 0) | value) >> (bits - 1 - bit)) & 1 ? SDA : 0);
    }
  }

  /** The strobe is low for the first half, and rises in the middle. */
  private cycle(pins: number, levels: number, lateNs = 0): void {
    const { nowNs, periodNs, strobe } = this;
    const { spiMode } = this.host;
    const riseNs = nowNs + periodNs / 2;
    this.set(strobe, 0, nowNs);
    for (const { pin, ns } of this.setups) this.set(pins & pin, levels, riseNs - ns);
    this.set(pins, levels, spiMode === 2 ? riseNs - periodNs + 3 : nowNs + lateNs);
    this.set(strobe, strobe, riseNs);
    if (!this.restsHigh) this.set(strobe, 0, nowNs + periodNs);
    this.nowNs += periodNs;
  }

  private select(isLow: boolean): void {
    if (this.host.cs !== 'never') this.set(CS, isLow ? 0 : CS, this.nowNs + this.periodNs);
    this.nowNs += 2 * this.periodNs + 50;
  }

  private pulse(pin: number, ns: number): void {
    this.set(pin, ~this.levels, this.nowNs + ns / 2);
    this.set(pin, ~this.levels, this.nowNs + 1.5 * ns);
    this.nowNs += 2 * ns;
  }

  private set(pins: number, levels: number, ns: number): void {
    const flipped = (this.levels ^ levels) & pins;
    this.levels ^= flipped;
    for (let rest = flipped; rest !== 0; rest &= rest - 1)
      this.sampler.flip(ns + this.lateNs[31 - Math.clz32(rest & -rest)], rest & -rest);
  }

  private teNs(pulse: number): number {
    return (pulse * 1e9) / (this.host.teHz ?? 0);
  }

  private take(untilNs: number): TransitionBlock {
    while (this.teNs(this.tePulses + 1) < untilNs) {
      const pulse = ++this.tePulses;
      for (const share of [0, TE_BLANKING]) this.sampler.flip(this.teNs(pulse + share), TE);
    }
    return this.sampler.take(untilNs);
  }
}
