/** The options that decide what an analysis finds. */
import type { Command } from 'commander';
import { type ByteOrder, ENCODINGS } from '../../decoders/model/video.ts';
import type { AnalyzeOptions } from '../../decoders/options.ts';
import { addCaptureOptions, type CaptureFlags } from './capture-options.ts';
import { duration, list, oneOf, rate, wholeNumber } from './parsers.ts';

type Unrenamed = 'mode' | 'map' | 'spiBits' | 'encoding' | 'byteOrder' | 'invert' | 'edge';

export interface AnalysisFlags
  extends CaptureFlags, Pick<AnalyzeOptions, Unrenamed | 'init' | 'view' | 'weave' | 'ignore'> {
  readonly panel?: string;
  readonly config?: string;
  readonly pixelClock?: number;
  readonly from?: number;
  readonly to?: number;
  readonly glitch?: number;
  readonly skew?: number;
}

const BYTE_ORDERS: readonly ByteOrder[] = ['CbYCrY', 'CrYCbY', 'YCbYCr', 'YCrYCb'];

export function addAnalysisOptions(command: Command): Command {
  command
    .optionsGroup('The panel and the bench:')
    .option('--panel <id|file>', 'a built-in panel (see "panelscope panels") or a YAML profile')
    .option('--map <role=channel,...>', 'which channel plays which role; may be partial', joinMaps)
    .option('--mode <id>', 'the input mode, whatever the registers and the wire say')
    .option('--init <words|file>', 'writes that the capture missed: words, a list or a capture')
    .option('--edge <edge>', 'latch on the rising or falling edge', oneOf(['rising', 'falling']))
    .option('--ignore <id,...>', 'waive these checks; the report shows the waiver', list)
    .option('--from <time>', 'start this far into the capture: 20ms', duration)
    .option('--to <time>', 'stop this far into the capture', duration)
    .option('--glitch <time>', 'drop pulses shorter than this: 10ns', duration)
    .option('--skew <time>', 'the most by which the analyzer’s channels differ in delay', duration)
    .option('--config <file>', 'a YAML or JSON file of these options; flags win')
    .optionsGroup('The picture:')
    .option('--view <view>', 'draw what is on the wire, or the panel', oneOf(['wire', 'panel']))
    .option('--weave', 'join odd and even fields into one frame')
    .optionsGroup('A bus with no profile:')
    .option('--encoding <id>', `how words become pixels: ${ENCODINGS.join(', ')}`, oneOf(ENCODINGS))
    .option('--byte-order <order>', `of YUV: ${BYTE_ORDERS.join(', ')}`, oneOf(BYTE_ORDERS))
    .option('--invert', 'a set bit is dark')
    .option('--pixel-clock <rate>', 'the pixel rate, if no clock was probed', rate)
    .option(
      '--spi-bits <n>',
      'split each transfer into words of this many bits',
      wholeNumber(1, 53),
    );
  return addCaptureOptions(command);
}

export function analyzeOptionsOf(flags: AnalysisFlags): AnalyzeOptions {
  const { panel, mode, map, init, edge, ignore, view, weave } = flags;
  const { encoding, byteOrder, invert, spiBits } = flags;
  return {
    ...{ panel, mode, map, init, edge, ignore, view, weave, encoding, byteOrder, invert, spiBits },
    sampleRateHz: flags.samplerate,
    pixelClockHz: flags.pixelClock,
    fromNs: flags.from,
    toNs: flags.to,
    glitchNs: flags.glitch,
    skewNs: flags.skew,
  };
}

/** The flags that may name a file to read. */
export function inputsOf({ panel, init, config }: AnalysisFlags): string[] {
  return [panel, init, config].filter((path) => path !== undefined);
}

function joinMaps(text: string, earlier?: string): string {
  return earlier === undefined ? text : `${earlier},${text}`;
}
