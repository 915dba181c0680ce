/** Holds the address windows against the memory, their pixels and the glass. */
import { formatCount } from '../../measure/quantities.ts';
import { asAddressed } from '../../memory/addressing.ts';
import type { WindowFault } from '../../memory/fill-census.ts';
import type { Fill } from '../../memory/fill.ts';
import type { MemoryMeasurements } from '../../memory/memory-meter.ts';
import { contains, overlap, pixelsIn } from '../../memory/rectangles.ts';
import type { Rectangle } from '../../report/report.ts';
import { type Finding, makeFinding } from '../finding.ts';
import type { Fix } from '../fix.ts';
import { placesAt } from '../places.ts';
import { type CommandCase, sendFor } from './command-case.ts';

const ABOUT = { id: 'dcs.window', title: 'Address window' };

/** A sprite that hangs over the edge loses a little, and no more than it should. */
const SERIOUS_LOSS = 0.1;

/** Many a controller has a few more rows and columns than its glass. */
const VISIBLE_OFFSET = 8;

type Fault = Pick<Finding, 'status' | 'message' | 'headline' | 'effect' | 'advice'>;

export function checkWindows(memory: MemoryMeasurements, given: CommandCase): Finding[] {
  const { fills: trials, windowFaults, blind, last } = memory;
  if (!last) return [];
  const source = given.profile.controller?.source ?? null;
  const faults = windowFaults.map(({ detail: { fault, fill }, count, spans }) => {
    const { message, ...rest } = describe(fault, fill, given);
    const times =
      count > 1 ? ` It happens in ${formatCount(count)} of ${formatCount(trials, 'write')}.` : '';
    const places = placesAt(
      spans.map(({ tick }) => ({ tick, endTick: tick })),
      given.analyzer,
    );
    return makeFinding({
      ...ABOUT,
      ...rest,
      message: message + times,
      source,
      count,
      trials,
      places,
    });
  });
  if (faults.length > 0) return faults;
  const missed = missesGlass(memory, last, given);
  if (missed)
    return [
      makeFinding({
        ...ABOUT,
        ...missed,
        places: placesAt([{ ...last.write, endTick: last.tick }], given.analyzer),
      }),
    ];
  const within = given.profile.controller?.memory ? ', and they lie within the memory' : '';
  return [
    blind === null
      ? makeFinding({
          ...ABOUT,
          status: 'pass',
          count: trials,
          message: `The pixels suit their windows${within}.`,
        })
      : makeFinding({
          ...ABOUT,
          status: 'skipped',
          message: 'The windows were not checked: the capture does not show them all being set.',
        }),
  ];
}

function describe(fault: WindowFault, fill: Fill, given: CommandCase): Fault {
  const { area, pixels, drawn, addressing, write } = fill;
  const window = `The window is ${rangesOf(area)}`;
  if (fault === 'reversed') {
    const ordered = { ...orderedAxis('x', 'width', area), ...orderedAxis('y', 'height', area) };
    return {
      status: 'fail',
      headline: 'A window ends before it starts',
      message: `${window}; the end must not be less than the start.`,
      effect: 'The pixels are lost, or land elsewhere.',
      advice: [
        'Send the last column and row, not the width and the height, each with its high byte first.',
        ...setWindow(ordered, 'if the two are merely exchanged', given),
      ],
    };
  }
  if (fault === 'too-large' || fault === 'too-small') {
    const width = area.width + (fault === 'too-large' ? -1 : 1);
    const meant = { ...area, width, height: pixels / width };
    return {
      status: 'fail',
      headline: `A window is one too ${fault === 'too-large' ? 'large' : 'small'} for its pixels`,
      message: `${window}, with room for ${area.width} × ${area.height} pixels, but ${meant.width} × ${meant.height} are sent.`,
      effect:
        'Each row starts one pixel further off, so pictures lean and fills end short or run over.',
      advice: setWindow(
        meant,
        'instead: a window ends at its start plus its size, less one',
        given,
      ),
    };
  }
  const size = given.profile.controller?.memory;
  const memory = size && asAddressed({ x: 0, y: 0, ...size }, addressing, size);
  const kept = memory && drawn && overlap(memory, drawn);
  const lost = pixelsIn(drawn) - pixelsIn(kept ?? null);
  const isSerious = lost > SERIOUS_LOSS * pixelsIn(drawn) && addressing.isKnown;
  const has = memory ? `the memory has ${rangesOf(memory)}` : 'no controller’s memory is so large';
  const turn = { swapAxes: !addressing.swapAxes, flipColumns: !addressing.flipColumns };
  return {
    status: isSerious && fault === 'turned' ? 'fail' : 'warn',
    headline: 'Pixels are written outside the memory',
    message: `${window}, but ${has}${memory ? `, so ${formatCount(lost, 'pixel')} go nowhere` : ''}.`,
    effect:
      fault === 'turned'
        ? 'The picture is cut off at one side, and the rest of the screen keeps its noise.'
        : 'That part of the picture is lost.',
    advice: [
      ...(fault === 'turned'
        ? sendFor(turn, write.state, 'to turn the memory to suit the picture', given)
        : []),
      ...(kept
        ? setWindow(kept, 'and only the pixels for that', given)
        : ['Check the offsets that the driver adds, and --panel.']),
    ],
  };
}

/** Without `--glass` the wire cannot tell, but a turned picture that starts at address 0 is suspect. */
export function offsetNote({
  extent,
  reached,
  display: { glass, profile },
}: MemoryMeasurements): string | false {
  if (glass || !extent || !reached || !profile.controller?.memory || extent.x + extent.y > 0)
    return false;
  const { x, y, width, height } = reached;
  const isScreen = Math.min(width, height) >= profile.controller.memory.width / 2;
  return (
    isScreen &&
    Math.max(x, y) >= VISIBLE_OFFSET &&
    `With this MADCTL, the picture lies in the memory’s ${rangesOf(reached)}. Glass that starts at 0, 0 would show it shifted; to check, give --glass ${width}x${height}.`
  );
}

/** Only a host that leaves part of the glass bare, and draws beside it, has the offsets wrong. */
function missesGlass(
  { reached, display: { glass } }: MemoryMeasurements,
  last: Fill,
  given: CommandCase,
): Fault | null {
  const size = given.profile.controller?.memory;
  if (!glass || !reached || contains(glass, reached) || contains(reached, glass)) return null;
  if (
    !last.addressing.isKnown ||
    (!size && (last.addressing.flipColumns || last.addressing.flipRows))
  )
    return null;
  const [wanted, drawn] = [glass, reached].map((area) =>
    asAddressed(area, last.addressing, size ?? glass),
  );
  return {
    status: 'fail',
    headline: 'The windows miss the glass',
    message: `The host draws in ${rangesOf(drawn)}, but with this MADCTL the glass is at ${rangesOf(wanted)}.`,
    effect: 'The picture is shifted, and a band of the screen keeps its noise.',
    advice: setWindow(
      wanted,
      `for the whole screen: the offsets are ${wanted.x} and ${wanted.y}`,
      given,
    ),
  };
}

function orderedAxis<Start extends 'x' | 'y', Size extends 'width' | 'height'>(
  start: Start,
  size: Size,
  area: Rectangle,
): Record<Start | Size, number> {
  const [first, last] = [area[start], area[start] + area[size] - 1].sort((a, b) => a - b);
  return { [start]: first, [size]: last - first + 1 } as Record<Start | Size, number>;
}

function rangesOf({ x, y, width, height }: Rectangle): string {
  return `columns ${x} to ${x + width - 1} and rows ${y} to ${y + height - 1}`;
}

function setWindow(
  { x, y, width, height }: Rectangle,
  occasion: string,
  { profile }: CommandCase,
): Fix[] {
  const ends = { columns: [x, x + width - 1], rows: [y, y + height - 1] };
  const writes = (profile.controller?.commands ?? []).flatMap((command) =>
    command.does === 'columns' || command.does === 'rows'
      ? {
          command,
          parameters: ends[command.does].flatMap((address) => [
            (address >> 8) & 0xff,
            address & 0xff,
          ]),
        }
      : [],
  );
  return [{ kind: 'send', writes, occasion }];
}
