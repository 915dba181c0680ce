/** Short fields of the A027DN02's UPS051 mode, whose pins need 6 ns of setup and of hold. */
import type { Report, Status } from '../../../decoders/report/report.ts';
import { type Board, noise, UPS051, type Video } from '../../board/index.ts';

export const OPTIONS = { panel: 'a027dn02', mode: 'ups051', init: '051E,055E,040B,055F' };
export const LIMIT_NS = 6;

export const SHORT: Video = {
  ...UPS051,
  linesPerField: 40,
  vStart: 3,
  activeLines: 32,
  picture: noise(1),
};

export function withSetup(ns: number, fault = {}, video = SHORT): Board {
  return { video, faults: [{ kind: 'setup', pins: ['d3'], ns, ...fault }] };
}

/** The check that a pin's status is in. */
export function checkOf({ checks }: Report, id: string, pin = 'd3') {
  const check = checks.find((own) => own.id === id && own.signals.includes(pin));
  if (!check) throw new Error(`No ${id} check names ${pin}`);
  return check;
}

export function pinOf({ pins }: Report, role = 'd3') {
  const pin = pins.find((own) => own.role === role);
  if (!pin) throw new Error(`The report has no timing for ${role}`);
  return pin;
}

export function idsWith({ checks }: Report, status: Status): string[] {
  return [...new Set(checks.filter((check) => check.status === status).map(({ id }) => id))];
}
