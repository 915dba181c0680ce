/** The timing codes and levels of a BT.656 stream. */
import type { CodeFaultKind } from '../../buses/pixel/field.ts';
import { isLane } from '../../buses/pixel/layout.ts';
import { isFolded, type Segment } from '../../buses/pixel/segment.ts';
import type { Role } from '../../buses/roles.ts';
import { formatCount } from '../../measure/quantities.ts';
import { standardOfField } from '../../modes/standards.ts';
import { LANES_PER_BUS } from '../../signals/data-buses.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { captureFix } from '../fix.ts';
import { placesOf } from '../places.ts';
import { countReadings, total } from '../readings.ts';
import { type StretchCase, ticksPerClock } from './stretch-case.ts';

interface Rule {
  readonly id: string;
  readonly title: string;
  readonly status: 'fail' | 'warn';
  readonly headline: string;
  readonly clean: string;
  /** Each completes "N times, …". */
  readonly faults: Partial<Record<CodeFaultKind, string>>;
  readonly advice: string;
}

const RULES: readonly Rule[] = [
  {
    id: 'bt656.protection',
    title: 'BT.656 protection bits',
    status: 'fail',
    headline: 'A BT.656 code is corrupted',
    clean: 'Every timing code has the right protection bits.',
    faults: {
      corrected: 'a timing code has one wrong bit, which was corrected',
      unreadable: 'a timing code has too many wrong bits to correct',
    },
    advice:
      'If it is rare, look for noise or marginal timing on the data bus; if it is on every line, check how the host forms P3 to P0.',
  },
  {
    id: 'bt656.sequence',
    title: 'BT.656 code sequence',
    status: 'fail',
    headline: 'BT.656 codes are missing or out of order',
    clean: 'EAV and SAV take turns, and F and V change in order.',
    faults: {
      lost: 'an EAV or SAV is missing, and was bridged',
      order: 'F or V is out of sequence, or an SAV is repeated',
    },
    advice:
      'Give every line one EAV and one SAV with the same F and V, and toggle F once a field, while V is 1.',
  },
  {
    id: 'bt656.reserved',
    title: 'BT.656 reserved values',
    status: 'warn',
    headline: 'Active video holds reserved values',
    clean: 'Active video holds no 00 or FF.',
    faults: {
      reserved: 'a line holds 00 or FF in active video, which a receiver can take for a code',
    },
    advice: 'Clamp luma and chroma to 01…FE at the host.',
  },
  {
    id: 'bt656.blanking',
    title: 'BT.656 blanking level',
    status: 'warn',
    headline: 'Blanking is not at the BT.656 level',
    clean: 'Horizontal blanking holds 80 10, apart from any ancillary packets.',
    faults: { blanking: 'horizontal blanking holds something other than 80 10' },
    advice: 'Send nothing between EAV and SAV but 80 10 and whole ancillary packets.',
  },
];

export function checkCodes(
  { stretch, spec }: StretchCase,
  roles: readonly Role[],
  segment: Segment,
): Finding[] {
  if (stretch.format.framing !== 'embedded') return [];
  const hasAllLanes = roles.filter(isLane).length >= LANES_PER_BUS;
  const [whyUnsure, need] = isFolded(segment)
    ? (['The samples missed some words', 'still'] as const)
    : (['Data changes in the same sample as the clock', 'any-rate'] as const);
  return RULES.map(({ id, title, status, headline, clean, faults, advice }) => {
    const about = { id, title, source: 'ITU-R BT.656', trials: stretch.lineClocks.count };
    const found = Object.entries(faults).flatMap(([kind, text]) => {
      const tally = stretch.codeFaults.get(kind as CodeFaultKind);
      return tally ? { text, readings: countReadings(tally, ticksPerClock(stretch), null) } : [];
    });
    if (found.length === 0) {
      const isBlind = !hasAllLanes && (id === 'bt656.protection' || id === 'bt656.reserved');
      if (isBlind)
        return makeFinding({
          id,
          title,
          status: 'skipped',
          message: `${title} cannot be told without all eight lanes.`,
        });
      return makeFinding({ ...about, status: 'pass', message: clean, count: about.trials });
    }
    const readings = found.flatMap((fault) => fault.readings);
    const isSure = readings.some(({ low, high }) => low === high);
    const sentences = found.map(
      ({ text, readings: own }) =>
        `${total(own) === 1 ? 'Once' : `${formatCount(total(own))} times`}, ${text}.`,
    );
    if (!isSure) sentences.push(`${whyUnsure} there, so the capture may have misread it.`);
    const check = makeFinding({
      ...about,
      status: isSure ? status : 'inconclusive',
      message: sentences.join(' '),
      count: total(readings),
      trials: Math.max(about.trials, total(readings)),
      places: placesOf(readings, spec.analyzer),
      advice: [isSure ? advice : captureFix(need)],
    });
    return isSure ? { ...check, headline } : check;
  });
}

/** NTSC's V falls on line 20 since BT.656-4. BT.656-3 lets it fall as early as line 10. */
const ACTIVE_LINES = { since4: 244, in3: 254 };

/** Names the older revision where it explains why the picture has too many lines. */
export function blameRevision(findings: readonly Finding[], { stretch }: StretchCase): Finding[] {
  const lines = Math.max(...Object.values(stretch.byParity).map((f) => f.picture.sizes.max ?? 0));
  const isOlder =
    stretch.format.framing === 'embedded' &&
    standardOfField(stretch.seen.fieldLines) === 'ntsc' &&
    lines > ACTIVE_LINES.since4 &&
    lines <= ACTIVE_LINES.in3;
  return findings.map((finding) => {
    const isFault = finding.status === 'fail' || finding.status === 'warn';
    if (!isOlder || !isFault || finding.id !== 'v.active') return finding;
    return {
      ...finding,
      headline: 'The host sends BT.656-3, which has more active lines',
      message: `${finding.message} V falls ${formatCount(lines - ACTIVE_LINES.since4, 'line')} early, as BT.656-3 allows and many video decoders do by default.`,
      explains: ['v.back_porch', 'v.front_porch'],
      advice: ['Set the host to BT.656-4 or later, in which V falls on lines 20 and 283.'],
    };
  });
}
