/** Whether the words on a command bus are legible and whole, and begin where the controller thinks they do. */
import { isSampled } from '../../../captures/capture.ts';
import { strobesPerWord } from '../../buses/command-bus.ts';
import type { StrobeTiming } from '../../buses/strobe/timing.ts';
import type { BrokenWord } from '../../control/dcs/command-protocol.ts';
import type { Incident } from '../../measure/incidents.ts';
import { formatCount, formatNumber } from '../../measure/quantities.ts';
import { sum } from '../../measure/statistics.ts';
import { writesMemory } from '../../panels/commands.ts';
import { fasterRate, slowerStrobe } from '../advice.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { placesAt } from '../places.ts';
import type { CommandCase } from './command-case.ts';

type Broken = readonly Incident<BrokenWord>[];

/** This many commands with a wrong number of parameters are a misreading rather than a host's slips. */
const MISCOUNTS_OF_NOISE = 3;

/** A clock with more one-sample pulses than this share may have lost others altogether. */
const NARROW_SHARE = 0.1;

/** No controller is known to need less. */
const LEAST_HOLD_NS = 5;
/** A change in this first part of the clock's pulse belongs to its rise, not to its fall. */
const EARLY_IN_PULSE = 4;

interface Signs {
  /** It read as DCS at a glance. */
  readonly isRecognised: boolean;
  /** CS or a filled window would show a lost edge. */
  readonly isCounted: boolean;
}

/** Why nothing that was decoded can be trusted, if so. */
export function checkLegibility(
  given: CommandCase,
  { strobe }: StrobeTiming,
  { isRecognised, isCounted }: Signs,
): Finding[] {
  const { commands, analyzer } = given;
  const { bus } = commands.port;
  const isGarbled =
    commands.brokenWords.length > 0 ||
    (!isRecognised && commands.miscounts.length >= MISCOUNTS_OF_NOISE);
  const [pin, period] = [bus === '8080' ? 'wr' : 'scl', strobe.period.usual ?? Infinity];
  const isNarrow = [strobe.high, strobe.low].some(
    (pulses) => pulses.countOf(1) > NARROW_SHARE * pulses.count,
  );
  const faster = { kind: 'capture', needs: 'rate', rateHz: fasterRate(analyzer) } as const;
  if (isSampled(analyzer.timeBase) && isNarrow && (isGarbled || !isCounted)) {
    return [
      makeFinding({
        id: 'capture.samplerate',
        title: 'Sample rate',
        status: 'inconclusive',
        signals: [pin],
        headline: `The capture is too slow for ${pin.toUpperCase()}`,
        message: `${pin.toUpperCase()} seems to have ${formatNumber(period)} samples a cycle, too few to be sure of every edge, so the commands are not judged.`,
        advice: [faster, ...slowerStrobe(analyzer)],
        explains: ['capture.signals', 'spi.', 'wr.', 'data.'],
      }),
    ];
  }
  if (isRecognised || !isGarbled) return [];
  const probe = bus === '3-line' ? ['If the host sends 8-bit words, probe D/C too.'] : [];
  return [
    makeFinding({
      id: 'capture.signals',
      title: 'Commands',
      status: 'inconclusive',
      headline: 'The traffic does not read as DCS',
      message: `Read as a ${bus} bus, the words are broken or make no sense as commands, so they are not judged.`,
      advice: [...probe, 'Check the probes and --map, and try --spi-mode.', faster],
    }),
  ];
}

export function checkWords(given: CommandCase, hasCs: boolean): Finding[] {
  const { brokenWords, port, words } = given.commands;
  if (port.bus === '8080') return [];
  const slips = brokenWords.filter(({ detail }) => detail.kind === 'slip');
  const cut = brokenWords.filter(({ detail }) => detail.kind !== 'slip');
  const whole = { id: 'spi.length', title: 'Word length', status: 'pass', count: words } as const;
  const message = `CS rises only between words of ${strobesPerWord(port.bus)} bits.`;
  return [
    ...(slips.length > 0 ? [slipped(slips, given)] : []),
    ...(cut.length > 0
      ? [cutShort(cut, given)]
      : hasCs && words > 0
        ? [makeFinding({ ...whole, message })]
        : []),
  ];
}

/** Where the profile has no hold time to judge it by, SPI mode 1 or 2 still shows. */
export function checkClockPhase(given: CommandCase, { data, strobe }: StrobeTiming): Finding[] {
  const { profile, commands, analyzer } = given;
  const { timeBase } = analyzer;
  const [hold, high] = [data.hold.usual, strobe.high.usual];
  const hasLimit = profile.limits.some(({ parameter }) => parameter === 'spi.sda_hold');
  if (hasLimit || commands.port.bus === '8080' || !isSampled(timeBase)) return [];
  if (hold === null || high === null || high < EARLY_IN_PULSE * (hold + 1)) return [];
  if (hold * (timeBase.tickNs ?? 0) >= LEAST_HOLD_NS) return [];
  const ticks = data.hold.buckets().find(({ value }) => value === hold)?.ticks ?? [];
  return [
    makeFinding({
      id: 'spi.sda_hold',
      title: 'SPI mode',
      status: 'warn',
      signals: ['sda'],
      count: data.hold.countOf(hold),
      headline: 'SDA changes as SCL rises',
      message: 'SDA changes on the edge that latches it, as in SPI mode 1 or 2.',
      effect: 'Some controllers take the right bit, and others the next one and stay blank.',
      places: placesAt(
        ticks.map((tick) => ({ tick, endTick: tick + hold })),
        given.analyzer,
        'sda',
      ),
      advice: ['Change SDA as SCL falls (SPI mode 0 or 3).'],
    }),
  ];
}

/** Nothing on the wire is wrong, so this is only a note. */
export function restingLowNote(
  { commands }: CommandCase,
  { cs, strobe }: StrobeTiming,
): string | false {
  const isTiedLow = commands.port.bus !== '8080' && commands.words > 0 && cs.hold.count === 0;
  return (
    isTiedLow &&
    (strobe.low.max ?? 0) > 2 * (strobe.high.max ?? 0) &&
    'CS never rises, and SCL rests low. Some controllers then read every byte shifted by a bit; if the screen is blank, use SPI mode 3.'
  );
}

function slipped(slips: Broken, given: CommandCase): Finding {
  const { bits } = slips[0].detail;
  const strobes = strobesPerWord(given.commands.port.bus);
  return makeFinding({
    id: 'dcs.alignment',
    title: 'Word alignment',
    status: 'fail',
    ...tallied(slips, given, 'scl'),
    headline: 'Stray clock edges shift every word',
    message: `The host begins a word after ${formatCount(bits, 'clock')} of ${strobes}, and CS does not rise to reset the controller’s count. The commands are shown as the host meant them.`,
    effect: 'The controller reads every later byte shifted, so the screen stays blank or freezes.',
    advice: [
      'Set up the SPI port, so that SCL rests, before the reset pulse; with CS tied low, use SPI mode 3.',
      'Wire CS, and raise it between commands.',
    ],
  });
}

function cutShort(cut: Broken, given: CommandCase): Finding {
  const { kind, bits, within } = cut[0].detail;
  const { port } = given.commands;
  const strobes = strobesPerWord(port.bus);
  const runsOn = cut.some(({ detail }) => detail.kind === 'overrun');

  const where = within ? ` in ${within.name}` : '';
  const what =
    kind === 'part-word'
      ? `CS rises after ${bits} of a word’s ${strobes} bits${where}${runsOn ? ', and SCL runs on' : ''}`
      : `CS rises${where} while SCL runs on in step`;
  const { count, ...rest } = tallied(
    runsOn && kind === 'part-word' ? cut.filter(({ detail }) => detail.kind === kind) : cut,
    given,
    'cs',
  );
  // A spare clock after whole words, as from a host that parks SCL, loses nothing.
  const isHarmless = !runsOn && cut.every(({ detail }) => detail.bits === 1);
  return makeFinding({
    id: 'spi.length',
    title: 'Word length',
    status: isHarmless || kind === 'overrun' ? 'warn' : 'fail',
    count,
    ...rest,
    source: given.profile.controller?.source ?? null,
    headline: isHarmless
      ? 'A transfer has one clock too many'
      : 'CS rises before the last bits are out',
    message: `${what}${count > 1 ? ` (${formatCount(count, 'time')})` : ''}; the controller drops what is not a whole word under CS.`,
    effect: isHarmless
      ? 'None if the spare edge comes last; if it comes first, the whole transfer is shifted.'
      : writesMemory(within)
        ? 'The last pixels of the write never change.'
        : 'The command loses its last byte, and that setting stays as it was.',
    advice: [
      isHarmless
        ? 'Bring SCL to its resting level before lowering CS, and look for ringing on it.'
        : 'Wait until the port is no longer busy, not just until its FIFO or DMA is empty, before raising CS.',
    ],
  });
}

function tallied(
  broken: Broken,
  given: CommandCase,
  signal: string,
): Pick<Finding, 'count' | 'trials' | 'places' | 'signals'> {
  const count = sum(broken.map((incident) => incident.count));
  const places = placesAt(
    broken.flatMap(({ spans }) => spans),
    given.analyzer,
    signal,
  );
  return { count, trials: given.commands.words + count, places, signals: [signal] };
}
