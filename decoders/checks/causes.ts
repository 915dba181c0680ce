/** Groups findings under the one that explains them, the likeliest reason for a bad screen first. */
import type { Cause } from '../report/report.ts';
import { bySeverity } from './check.ts';
import type { Finding } from './finding.ts';
import { onLanes } from './judge.ts';

interface Kind {
  /** The ids, or starts of ids, of its root. */
  readonly ids: readonly string[];
  /** Those of its consequences. */
  readonly explains?: readonly string[];
  readonly effect?: string;
}

const PIN_TIMING = ['data.', 'hsync.', 'vsync.', 'de.'];
const RASTER = ['h.', 'v.'];
const SPARKLE = 'Pixels sparkle or take wrong colours, perhaps only on some boards or when warm.';
const JITTER = 'Lines or fields jitter, or the colours of a line rotate.';
const UNSTEADY = 'The picture may tear, roll or not appear.';

/** In order of precedence. */
const KINDS: readonly Kind[] = [
  {
    ids: ['capture.samplerate'],
    explains: ['clock.', 'bt656.', 'power.', ...PIN_TIMING, ...RASTER],
  },
  { ids: ['capture.'] },
  { ids: ['power.standby'] },
  { ids: ['config.mode'], explains: ['config.', 'sync.', 'clock.frequency', ...RASTER] },
  { ids: ['sync.polarity'], explains: ['sync.polarity'] },
  { ids: ['spi.length'], effect: 'A setting that the panel never took stays as it was.' },
  {
    ids: ['clock.glitch'],
    explains: ['clock.', 'bt656.', 'h.', ...PIN_TIMING],
    effect: 'From each glitch to the end of its line, pixels shift and colours rotate.',
  },
  { ids: ['h.back_porch'], explains: ['h.back_porch', 'h.front_porch', 'config.byte_order'] },
  { ids: ['v.back_porch'], explains: ['v.back_porch', 'v.front_porch'] },
  { ids: ['config.'] },
  { ids: ['clock.frequency'], explains: ['clock.frequency'], effect: UNSTEADY },
  { ids: ['h.period'], explains: ['h.period', 'h.front_porch', 'h.active'], effect: UNSTEADY },
  { ids: ['v.period'], explains: ['v.period', 'v.front_porch', 'v.active'], effect: UNSTEADY },
  {
    ids: ['data.setup', 'data.hold', 'data.edge'],

    effect: SPARKLE,
  },
  { ids: ['hsync.', 'vsync.', 'de.'], effect: JITTER },
  {
    ids: ['bt656.protection', 'bt656.sequence'],
    effect: 'A line may be lost or the picture may jump.',
  },
  { ids: ['data.lanes'], effect: 'Gradients show bands or false colours.' },
  { ids: ['h.active', 'v.active'], effect: 'The picture is cropped or does not fill the screen.' },
  {
    ids: ['spi.scl_period'],
    explains: ['spi.scl_', 'spi.sda_', 'spi.cs_setup', 'spi.cs_hold'],
    effect: 'The panel may take a wrong value, or none.',
  },
  { ids: ['spi.'], effect: 'The panel may take a wrong value, or none.' },
  { ids: ['power.off'], effect: 'The panel may keep a ghost image, or flash as it turns off.' },
  { ids: [''] },
];

const startsWithAny = (id: string, starts: readonly string[] = []): boolean =>
  starts.some((start) => id.startsWith(start));

export function causesOf(findings: readonly Finding[]): Cause[] {
  const open = findings
    .flatMap((finding, index) => {
      const { id, status } = finding;
      const rank = KINDS.findIndex(({ ids }) => startsWithAny(id, ids));
      return status === 'pass' || status === 'skipped' ? [] : { finding, status, index, rank };
    })
    .sort(
      (a, b) =>
        bySeverity(a.status, b.status) ||
        precedenceOf(a.finding, a.rank) - precedenceOf(b.finding, b.rank) ||
        Number(!a.finding.headline) - Number(!b.finding.headline),
    );

  const taken = new Set<number>();
  const causes: Cause[] = [];
  for (const { finding, status, index, rank } of open) {
    if (taken.has(index)) continue;
    const consequences = open.filter(
      (other) =>
        other.index !== index &&
        !taken.has(other.index) &&
        explains(finding, KINDS[rank], other.finding),
    );
    const checks = [index, ...consequences.map((other) => other.index)];
    for (const check of checks) taken.add(check);
    // What fails in the same way needs its own fix too; a mere consequence goes with the root's.
    const alike =
      finding.explains || status === 'inconclusive'
        ? []
        : consequences.filter((other) => other.rank === rank && other.status === status);
    causes.push({
      id: finding.id,
      status,
      title: finding.headline ?? titleOf(finding),
      message: finding.message,
      effect: status === 'inconclusive' ? null : (finding.effect ?? KINDS[rank].effect ?? null),
      fixes: [
        ...new Set(
          [finding, ...alike.map((other) => other.finding)].flatMap(({ advice }) => advice),
        ),
      ],
      checks,
    });
  }
  return causes;
}

/** A finding that knows its consequences goes ahead of those that it might explain. */
function precedenceOf({ explains: own }: Finding, rank: number): number {
  return own
    ? Math.min(rank, KINDS.findIndex(({ ids }) => ids.includes('clock.glitch')) + 0.5)
    : rank;
}

function explains(root: Finding, kind: Kind, other: Finding): boolean {
  // A doubt holds the verdict back and a warning does not, so one must not hide under the other.
  if (root.status === 'warn' && other.status === 'inconclusive') return false;

  if (startsWithAny(other.id, root.explains)) return true;
  const hasSameRemedy = root.advice.length > 0 && root.advice[0] === other.advice.at(0);
  if (root.status === 'inconclusive' && hasSameRemedy) return true;
  // A sync that changes on the clock edge is what leaves counts of clocks in doubt.
  const blursCounts =
    isPinTiming(root) && (root.explains !== undefined || /^[hv]sync/.test(root.id));
  if (
    blursCounts &&
    other.status === 'inconclusive' &&
    (root.explains ? /^[hv]\./ : /^[hv]\.(sync|period)/).test(other.id)
  )
    return true;
  if (!isPinTiming(root) || !isPinTiming(other)) return startsWithAny(other.id, kind.explains);
  // One sample rate leaves every pin unsettled, but a pin's fault explains nothing on another pin.
  return root.status === 'inconclusive' || other.signals.every((pin) => root.signals.includes(pin));
}

function isPinTiming({ id }: Finding): boolean {
  return /\.(setup|hold|edge)$/.test(id);
}

function titleOf(finding: Finding): string {
  const { title, status, limit, worst } = finding;
  if (status === 'inconclusive' && isPinTiming(finding))
    return 'The sample rate does not settle setup and hold';
  if (status === 'inconclusive') return `${title} is not settled`;
  if (!limit || !worst) return title;
  const subject =
    finding.id === 'spi.length'
      ? 'A serial transfer'
      : title + (finding.id.startsWith('data.') ? onLanes(finding.signals) : '');
  if (limit.min === null && limit.max === null) return `${title} is not the typical value`;
  const isLow = limit.min !== null && worst.value < limit.min;
  const isRate = /frequency|duty/i.test(title);
  return `${subject} is too ${isRate ? (isLow ? 'low' : 'high') : isLow ? 'short' : 'long'}`;
}
