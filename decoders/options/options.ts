/** The options of an analysis, and the table of their flags. `--help` loads this: keep it light. */
import { MAX_SAMPLED_CHANNELS } from '../../captures/limits.ts';
import type { OpenOptions } from '../../captures/open.ts';
import type { Frame } from '../model/frame.ts';
import {
  BYTE_ORDERS,
  type ByteOrder,
  type ClockEdge,
  type Encoding,
  ENCODINGS,
} from '../model/video.ts';
import type { Panel } from '../panels/panel.ts';
import * as kind from './values.ts';

export interface AnalyzeOptions {
  /** A built-in id, the path of a YAML profile, or a loaded panel. */
  readonly panel?: string | Panel;
  readonly mode?: string;
  /** `ROLE=CHANNEL,…` */
  readonly map?: string;
  readonly sampleRateHz?: number;
  readonly spiBits?: number;
  /** 0 and 3 latch SDA as SCL rises, 1 and 2 as it falls. */
  readonly spiMode?: number;
  readonly encoding?: Encoding;
  readonly byteOrder?: ByteOrder;
  /** A set bit is dark. */
  readonly invert?: boolean;
  /** Latch on this edge, whatever the registers and the wire say. */
  readonly edge?: ClockEdge;
  /** The pixel rate of a bus whose clock is not in the capture, or of a dump that counts steps. */
  readonly pixelClockHz?: number;
  /** Writes from before the capture began: as text, as `FILE` or `FILE:NAME`, or in a capture. */
  readonly init?: string;
  /** `FILE` or `FILE:NAME`: the host's source that holds the timing which the wire should have. */
  readonly expect?: string;
  /** Each `NAME=VALUE`: what a host's source leaves to its build. */
  readonly define?: readonly string[];
  readonly undefine?: readonly string[];
  /** Headers to read ahead of a host's source. */
  readonly include?: readonly string[];
  readonly view?: 'wire' | 'panel';
  readonly weave?: boolean;
  /** The size of the glass behind a controller, and its place in the memory: `240x240+0+80,inverted`. */
  readonly glass?: string;
  readonly fromNs?: number;
  readonly toNs?: number;
  readonly glitchNs?: number;
  /** The most by which the analyzer's channels may differ in delay. */
  readonly skewNs?: number;
  /** Check ids to waive. */
  readonly ignore?: readonly string[];
  /** Collect pictures, waveform excerpts and the capture's SHA-256. */
  readonly evidence?: boolean;
  /** Compute the capture's SHA-256 even without the evidence. */
  readonly digest?: boolean;
  /** Receives every frame in turn, and is awaited. A string result is the name it was saved under. */
  readonly onFrame?: (frame: Frame) => unknown;
  readonly onProgress?: (done: number) => void;
}

export type Flagless = 'evidence' | 'digest' | 'onFrame' | 'onProgress';
export type FlagValues = Omit<AnalyzeOptions & OpenOptions, Flagless>;
export type OptionName = keyof FlagValues;

type Row<Value> = readonly [flag: `--${string}`, kind: kind.ValueKind<Value>, help: string];
type Table = { readonly [Name in OptionName]: Row<Exclude<FlagValues[Name], Panel | undefined>> };

/** Far beyond any serial word: past 53 bits a report gives its bytes. */
const LONGEST_WORD_BITS = 4096;

/** In the groups and the order of the help. */
// prettier-ignore
export const OPTION_GROUPS = {
  bench: {
    panel: ['--panel <id|file>', kind.PANEL, 'a built-in panel (see "panelscope panels") or a YAML profile'],
    map: ['--map <role=channel,...>', kind.ASSIGNMENTS, 'which channel plays which role; may be partial'],
    mode: ['--mode <id>', kind.TEXT, 'the input mode, whatever the registers and the wire say'],
    init: ['--init <writes|file[:name]>', kind.FILE_AND_NAME, 'writes that the capture missed: typed, in a driver’s source, or in a capture'],
    edge: ['--edge <edge>', kind.oneOf(['rising', 'falling']), 'latch on the rising or falling edge'],
    ignore: ['--ignore <id,...>', kind.LIST, 'waive these checks; the report shows the waiver'],
    fromNs: ['--from <time>', kind.TIME, 'start this far into the capture: 20ms'],
    toNs: ['--to <time>', kind.END_TIME, 'stop this far into the capture'],
    glitchNs: ['--glitch <time>', kind.TIME, 'drop pulses shorter than this: 10ns'],
    skewNs: ['--skew <time>', kind.TIME, 'the most by which the analyzer’s channels differ in delay'],
  },
  host: {
    expect: ['--expect <file[:name]>', kind.FILE_AND_NAME, 'hold the wire against the timing in a device tree or driver'],
    define: ['--define <name=value,...>', kind.LIST, 'give a macro, a variable or a setting that the source leaves open'],
    undefine: ['--undefine <name,...>', kind.LIST, 'take these macros as not defined'],
    include: ['--include <header,...>', kind.FILES, 'read these headers ahead of the source'],
  },
  picture: {
    view: ['--view <view>', kind.oneOf(['wire', 'panel']), 'draw what is on the wire, or the panel'],
    glass: ['--glass <WxH+X+Y>', kind.GLASS, 'a controller’s glass in its memory; may end in ,bgr and ,inverted'],
    weave: ['--weave', kind.SWITCH, 'join odd and even fields into one frame'],
  },
  noProfile: {
    encoding: ['--encoding <id>', kind.oneOf(ENCODINGS), `how words become pixels: ${ENCODINGS.join(', ')}`],
    byteOrder: ['--byte-order <order>', kind.oneOf(BYTE_ORDERS), `of YUV: ${BYTE_ORDERS.join(', ')}`],
    invert: ['--invert', kind.SWITCH, 'a set bit is dark'],
    pixelClockHz: ['--pixel-clock <rate>', kind.RATE, 'the pixel rate, if no clock was probed, two fit an alias, or a dump counts steps'],
    spiBits: ['--spi-bits <n>', kind.wholeNumber(1, LONGEST_WORD_BITS), 'split each transfer into words of this many bits'],
    spiMode: ['--spi-mode <n>', kind.wholeNumber(0, 3), 'the SPI mode, 0 to 3, whatever the wire says'],
  },
  reading: {
    sampleRateHz: ['--samplerate <rate>', kind.RATE, 'the sample rate, if the file lacks it: 200M, 200MHz, 2e8'],
    rawWidth: ['--raw-width <bits>', kind.wholeNumber(1, MAX_SAMPLED_CHANNELS), 'read raw binary samples of this width'],
    inputFormat: ['--input-format <id>', kind.TEXT, 'read the file through this input format of sigrok-cli'],
    sigrokCli: ['--sigrok-cli <path>', kind.TEXT, 'the sigrok-cli program, if it is not on PATH'],
  },
} satisfies Record<string, Partial<Table>>;

const { bench, host, picture, noProfile, reading } = OPTION_GROUPS;

/** This does not compile while an option lacks its row, or the row gives another type. */
export const OPTIONS: Table = { ...bench, ...host, ...picture, ...noProfile, ...reading };
export const OPTION_NAMES = Object.keys(OPTIONS) as readonly OptionName[];
