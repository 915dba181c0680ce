/** Writes a timing for a host, and says what that host would make of it otherwise. */
import { InputError } from '../../../captures/input-error.ts';
import { formatLine, type WrittenSource } from '../source.ts';
import { clocksPerPixelOf, inBusClocks, inPixels } from './bus-formats.ts';
import { remarksOnPixels } from './clock-remarks.ts';
import { clockFieldOf, clockNameOf, readFlag } from './dialect.ts';
import { HOST_FORMATS } from './formats/list.ts';
import type { HostTiming } from './host-timing.ts';
import { interpret } from './interpret.ts';
import { POLARITIES, type Timing, TITLES } from './timing.ts';

export function convertTiming(host: HostTiming, formatId: string): WrittenSource {
  const format = HOST_FORMATS.find(({ id }) => id === formatId);
  if (!format) {
    const ids = HOST_FORMATS.map(({ id }) => id).join(', ');
    throw new InputError(`"${formatId}" is not a format.`, `Choose from ${ids}.`);
  }
  if (host.clockHz === null && clockFieldOf(format.dialect)?.default !== null) {
    throw new InputError(
      `${formatLine(host)}: ${host.name} has no pixel clock, which ${format.title} needs.`,
      `Give it, as in --define ${clockNameOf(host.dialect)}=9MHz.`,
    );
  }
  const perPixel = clocksPerPixelOf(host);
  const wire = inBusClocks(host, perPixel, host.dialect);
  const timing = { ...inPixels(wire, perPixel, format.dialect), name: identifierOf(host.name) };
  const lines = format.write(timing);
  const [entry] = format.read({ name: format.id, text: lines.join('\n') }, {});
  const remarks = [
    `${host.name}, from ${formatLine(host)}.`,
    ...(Object.keys(host.bounds).length > 0 ? ['Of each triple, this is the typical value.'] : []),
    ...remarksOnPixels(wire, perPixel, format.dialect),
    ...differences(host, timing, interpret(entry, format, {})),
  ];
  return { remarks, comment: format.comment, lines };
}

function identifierOf(name: string): string {
  return name
    .replace(/\W+/g, '_')
    .replace(/^_+|_+$/g, '')
    .replace(/^(?=\d|$)/, 'mode_');
}

/** Between what was to be written and what reading it back gives. */
function differences(source: HostTiming, meant: Timing, read: HostTiming<number | null>): string[] {
  const remarks = POLARITIES.flatMap((polarity) => {
    const [title, asked, got] = [TITLES[polarity], meant[polarity], read[polarity]];
    if (asked === got) {
      const doubts = [source, read].map(
        (side) => readFlag(side.dialect, side.settings, polarity)?.state.doubt,
      );
      const doubt = doubts.find(Boolean);
      return doubt ? `Check the ${title} (${asked ?? ''}) on the wire: ${doubt}.` : [];
    }
    if (asked === null) return `The source gives no ${title}; here it is ${got ?? ''}.`;
    return `The ${title} (${asked}) cannot be set here${got === null ? '' : `, and is ${got}`}.`;
  });
  if (meant.interlaced && !read.interlaced) remarks.push('Interlace cannot be set here.');
  if (meant.clockHz !== null && read.clockHz === null) {
    remarks.push(`Set the pixel clock to ${Math.round(meant.clockHz)} Hz elsewhere.`);
  }
  if (meant.busFormat !== null && read.busFormat === null) {
    remarks.push(`The bus format (${meant.busFormat}) cannot be set here.`);
  }
  return remarks;
}
