/** The usual ways in which a driver sends other counts than it was given. */
import { type Axis, axisOf, PARTS } from '../../hosts/timing/timing.ts';

interface Slip {
  /** Completes "It is as if …". */
  readonly story: string;
  readonly sends: (asked: Axis) => Axis;
  /** What to ask such a driver for, in order to get `wanted`. */
  readonly undo: (wanted: Axis) => Axis;
}

const withBackPorch = (axis: Axis, more: number, frontGivesWay: boolean): Axis => ({
  ...axis,
  backPorch: axis.backPorch + more,
  frontPorch: axis.frontPorch - (frontGivesWay ? more : 0),
});

const exchanging = (a: keyof Axis, b: keyof Axis, story: string): Slip => {
  const exchange = (axis: Axis): Axis => ({ ...axis, [a]: axis[b], [b]: axis[a] });
  return { story, sends: exchange, undo: exchange };
};

const SLIPS: readonly Slip[] = [
  exchanging('frontPorch', 'backPorch', 'the front and back porches were exchanged'),
  ...[false, true].flatMap((keepsPeriod): Slip[] => [
    {
      story: 'the sync were counted twice, once by itself and once in the back porch',
      sends: (axis) => withBackPorch(axis, axis.sync, keepsPeriod),
      undo: (axis) => withBackPorch(axis, -axis.sync, keepsPeriod),
    },
    {
      story: 'the driver took the back porch to include the sync',
      sends: (axis) => withBackPorch(axis, -axis.sync, keepsPeriod),
      undo: (axis) => withBackPorch(axis, axis.sync, keepsPeriod),
    },
  ]),
  exchanging('sync', 'backPorch', 'the sync and the back porch were exchanged'),
  exchanging('sync', 'frontPorch', 'the sync and the front porch were exchanged'),
];

/** `step` is the wire's counts in one of the host's. Null if it is none of the usual slips. */
export function recognizeSlip(
  asked: Axis,
  sent: Axis,
  step: number,
): { story: string; ask: Axis } | null {
  const errors = PARTS.map((part) => sent[part] - asked[part]);
  // First, since a sync of one that is counted twice cannot be told from it.
  if (errors.every((error) => error === 0 || Math.abs(error) === step)) {
    const ask = axisOf((part) => 2 * asked[part] - sent[part]);
    return {
      story: 'a count were off by one, which is common where a register holds its count less one',
      ask,
    };
  }
  const slip = SLIPS.find(({ sends }) => PARTS.every((part) => sends(asked)[part] === sent[part]));
  return slip ? { story: slip.story, ask: slip.undo(asked) } : null;
}
