/** Holds the pixels against the depth that is set, the depths that the bus takes, and their byte order. */
import { formatCount } from '../../measure/quantities.ts';
import type { DepthUse } from '../../memory/fill-census.ts';
import { lookOf } from '../../memory/glass-view.ts';
import type { MemoryMeasurements } from '../../memory/memory-meter.ts';
import { type PixelDepth, wireBitsOf } from '../../model/command-bus.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import { operatingPointOf } from '../../panels/operating-point.ts';
import { applyRules } from '../../panels/rules.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { momentAt } from '../places.ts';
import { type CommandCase, sendFor } from './command-case.ts';

const FORMAT = { id: 'dcs.pixel_format', title: 'Pixel format' };

/** A shaded picture has many gentle steps in the right order and few in the wrong one; chance gives as many of each. */
const CLEARLY = { times: 4, steps: 16 };

export function checkDepths({ depths }: MemoryMeasurements, given: CommandCase): Finding[] {
  return [...depths].flatMap(([set, use]) => checkDepth(set, use, given));
}

function checkDepth(
  set: PixelDepth | null,
  { first, fills, explained }: DepthUse,
  given: CommandCase,
): Finding[] {
  const { profile, commands } = given;
  const { depth: sent, write, room, words, tick } = first;
  const { bus, lanes } = commands.port;
  const taken = profile.controller?.buses[bus]?.depths ?? [];
  const about = { ...FORMAT, count: fills, source: profile.controller?.source ?? null };
  const places = [momentAt(tick, given.analyzer)];
  const bytesOf = (depth: PixelDepth): string =>
    formatCount(wireBitsOf(depth, Math.max(8, lanes)) / 8, 'byte');
  const setTo = (pixelBits: PixelDepth, occasion: string): Finding['advice'] =>
    sendFor({ pixelBits }, write.state, occasion, given);
  if (set === null && explained.size === 0) return [];

  if (!taken.includes(set ?? sent)) {
    const nearest = taken.find((depth) => depth > sent) ?? taken.at(-1);
    const only = taken.length > 0 ? `only ${taken.join(' or ')}` : 'none at all';
    return [
      makeFinding({
        ...about,
        places,
        // A module with a converter in front of its controller does take other depths.
        status: set === null ? 'warn' : 'fail',
        headline: `The controller takes no ${set ?? sent}-bit pixels on this bus`,
        message: `The pixels have ${set ?? sent} bits; on the ${bus} bus the ${profile.name} takes ${only}.`,
        effect: 'The screen stays white, or shows noise.',
        advice: nearest ? setTo(nearest, `and ${bytesOf(nearest)} a pixel`) : [],
      }),
    ];
  }
  const ruling = applyRules(
    profile,
    'pixelBits',
    operatingPointOf(profile, write.state, ANY_VIDEO),
  );
  // A depth that outlives SWRESET is not known after it, but a cold start has the default.
  const isReset = given.timeline.changes.some((change) => change.isReset && change.tick < tick);
  const held = set ?? (isReset ? ruling?.value : null) ?? sent;
  if (held === sent) {
    const message = `The pixels have ${sent} bits, ${set === null ? 'going by their windows' : 'as is set'}.`;
    return [makeFinding({ ...about, status: 'pass', message })];
  }
  const isWritten = [...commands.written.keys()].some(({ fields }) =>
    fields.some(({ name }) => ruling?.deciding.includes(name)),
  );
  return [
    makeFinding({
      ...about,
      places,
      status: set === null || (isWritten && fills === 1) ? 'warn' : 'fail',
      headline: `The host sends ${sent}-bit pixels, but ${held} bits are set`,
      message: `A window of ${formatCount(room, 'pixel')} gets ${formatCount(words, lanes > 8 ? 'word' : 'byte')}, which is ${sent} bits a pixel; the controller takes ${held}${isWritten ? '' : `, as after ${set === null ? 'power-on' : 'a reset'}`}.`,
      effect: `The colours are scrambled into stripes, and the picture ${sent < held ? 'fills only part of its window' : 'runs over its window'}.`,
      advice: [
        ...(taken.includes(sent) ? setTo(sent, 'in the init sequence') : []),
        `Send ${bytesOf(held)} a pixel.`,
      ],
    }),
  ];
}

/** Only the picture can tell, so this never fails. */
export function checkByteOrder(
  { byteOrder, last }: MemoryMeasurements,
  given: CommandCase,
): Finding[] {
  const { steps, colours } = byteOrder;
  if (!last) return [];
  const { littleEndian } = last.addressing;
  const gentle = [byteOrder.gentleAsSent, byteOrder.gentleSwapped];
  const [asTaken, otherwise] = littleEndian ? gentle.reverse() : gentle;
  const isClear = (more: number, less: number): boolean =>
    more >= CLEARLY.times * less + CLEARLY.steps;
  const about = { id: 'dcs.byte_order', title: 'Byte order', count: steps };
  if (isClear(asTaken, otherwise))
    return [
      makeFinding({
        ...about,
        status: 'pass',
        message: 'The picture is smooth with its bytes in the order that the controller takes.',
      }),
    ];
  const pure = [byteOrder.pureAsSent, byteOrder.pureSwapped];
  const [pureAsTaken, pureOtherwise] = littleEndian ? pure.reverse() : pure;
  const isSmoother = isClear(otherwise, asTaken);
  const isPurer = pureAsTaken === 0 && pureOtherwise > colours / 2;
  if (!isSmoother && !isPurer) return [];
  const clue = isSmoother
    ? `the picture is smooth: ${formatCount(otherwise)} of ${formatCount(steps)} pairs of neighbouring colours are close, against ${formatCount(asTaken)}`
    : `the picture has ${formatCount(pureOtherwise, 'pure colour')}, such as full red or yellow, against none`;
  const [wrong, right] = littleEndian ? ['high', 'low'] : ['low', 'high'];

  return [
    makeFinding({
      ...about,
      status: 'warn',
      headline: `The pixels seem to be sent ${wrong} byte first`,
      message: `With each pixel’s two bytes exchanged, ${clue} as they are sent.`,
      effect:
        'Red, green and blue come out as blue, red and green, and shading turns into coloured bands.',
      places: [momentAt(last.tick, given.analyzer)],
      advice: [
        `Send each pixel ${right} byte first, so that red is ${littleEndian ? '00 F8' : 'F8 00'}: most libraries have a setting to swap bytes.`,
        ...sendFor(
          { littleEndian: !littleEndian },
          last.write.state,
          'in the init sequence',
          given,
        ),
      ],
    }),
  ];
}

/** Much glass needs inversion or BGR to look right, and the panel view cannot know that. */
export function coloursNote({ display, last }: MemoryMeasurements): string | false {
  const { glass } = display;
  if (!last || glass?.bgr || glass?.inverted) return false;
  const { isNegative, swapsRedAndBlue } = lookOf(display, last.write.state);
  const traits = `${swapsRedAndBlue ? ',bgr' : ''}${isNegative ? ',inverted' : ''}`;
  const looks = [isNegative && 'as a negative', swapsRedAndBlue && 'with red and blue exchanged'];
  const place = glass ? `${glass.width}x${glass.height}+${glass.x}+${glass.y}` : 'WxH+X+Y';
  return (
    traits !== '' &&
    `The panel view is drawn ${looks.filter(Boolean).join(' and ')}, as the controller is set. If the glass needs that to look right, give --glass ${place}${traits}.`
  );
}
