/** What a controller's bus carried, and why it is no faster, in a few labelled lines. */
import {
  formatCount,
  formatHz,
  formatNumber,
  formatTime,
} from '../../../decoders/measure/quantities.ts';
import type { CommandBusSummary, Drawing, Report } from '../../../decoders/report/report.ts';

/** With this share of its time in use, only a faster clock or fewer bytes can speed the picture up. */
const BUSY = 0.8;
const FRAMES_NAMED = 6;

export function commandBusFacts(
  { frames }: Report,
  summary: CommandBusSummary,
): (readonly [string, string])[] {
  const { bus, lanes, protocol, clockHz, commands, drawing, fits } = summary;
  const name = bus === '8080' ? `${lanes}-bit 8080` : `${bus} SPI`;
  const what = protocol
    ? formatCount(commands, 'DCS command')
    : `${formatCount(commands, 'command')}, not DCS`;
  return [
    ['Bus', [name, clockHz === null ? [] : formatHz(clockHz, 3), what].flat().join(', ')],
    ['Pixels', drawing ? describePixels(drawing) : ''],
    ['Speed', drawing ? describeSpeed(drawing) : ''],
    ['Tearing', drawing?.refreshHz ? describeTearing(frames, drawing.refreshHz) : ''],
    ['Fits', fits.join(', ')],
  ];
}

function describePixels({
  pixels,
  bitsPerPixel,
  extent: { x, y, width, height },
}: Drawing): string {
  return `${formatCount(pixels)} of ${bitsPerPixel} bits, in columns ${x} to ${x + width - 1} and rows ${y} to ${y + height - 1}`;
}

function describeSpeed({ frameHz, fastestHz, load, idleNs }: Drawing): string {
  if (load === null || fastestHz === null) return '';
  const rate = frameHz === null ? '' : `${formatNumber(frameHz, 3)} frames a second; `;
  const use = `from the first pixel to the last, pixels take ${Math.round(100 * load)} % of the time${idleNs ? `, and ${formatTime(idleNs, 3)} is idle or commands` : ''}`;
  const limit = load >= BUSY ? 'The clock is the limit: it' : 'The host is the limit: the clock';
  return `${rate}${use}. ${limit} allows ${formatNumber(fastestHz, 3)} whole frames a second`;
}

function describeTearing(frames: Report['frames'], refreshHz: number): string {
  const torn = frames.flatMap(({ memory }, index) => (memory?.canTear ? index : []));
  const refresh = `the ${formatHz(refreshHz, 3)} refresh`;
  if (torn.length === 0) return `no update is overtaken by ${refresh}`;
  const named = torn.slice(0, FRAMES_NAMED).join(', ') + (torn.length > FRAMES_NAMED ? ', …' : '');
  return `${refresh} crosses ${formatCount(torn.length)} of ${formatCount(frames.length, 'update')} (frame ${named}). Start each as TE rises, from the top down, and end it within two refreshes`;
}
