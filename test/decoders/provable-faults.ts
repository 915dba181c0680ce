/** Faults that a datasheet forbids and a capture can prove, each as a change to a healthy host. */
import {
  BLANKINGS,
  type Board,
  type Fault,
  noise,
  photo,
  type Pin,
  type Video,
} from '../board/index.ts';
import type { Host } from './hosts.ts';

export interface ProvableFault {
  /** A fine enough capture fails a check whose id matches. */
  readonly check: RegExp;
  /** Whether this host has the pins, and its datasheet the limit. */
  readonly appliesTo: (host: Host) => boolean;
  readonly change: (host: Host) => Partial<Board>;
  /** For a fault that a slower analyzer could miss between two samples. */
  readonly leastRateHz?: number;
}

const BUSY_ON_EVERY_LINE = noise(1);

const always = (): boolean => true;
const hasSyncs = ({ video }: Host): boolean => video.framing === 'sync';
const hasInit = ({ serial }: Host): boolean => serial.length > 0;
/** The PD050QX1's datasheet gives no setup or hold, and most of its periods only as typical. */
const hasTimingLimits = ({ panel }: Host): boolean => panel !== 'pd050qx1';
/** Their init opens with a global reset, so every register is known. */
const hasKnownRegisters = ({ panel }: Host): boolean => ['a027dn02', 'a025bn02'].includes(panel);

/** It changes in every picture. */
const topLane = ({ video }: Host): Pin => (video.encoding === 'rgb24' ? 'g7' : 'd7');
const middleLine = ({ video }: Host): number => video.vStart + 100;

const withFault = (fault: Fault): Partial<Board> => ({ faults: [fault] });
const withVideo = ({ video }: Host, changes: Partial<Video>): Partial<Board> => ({
  video: { ...video, ...changes },
});

export const PROVABLE_FAULTS: Record<string, ProvableFault> = {
  'a late lane': {
    check: /^data\.setup/,
    appliesTo: hasTimingLimits,
    change: (host) => withFault({ kind: 'setup', pins: [topLane(host)], ns: 2.5 }),
  },
  'a lane that is late only when rising': {
    check: /^data\.setup/,
    appliesTo: hasTimingLimits,
    change: (host) =>
      withFault({ kind: 'setup', pins: [topLane(host)], ns: 2.5, direction: 'rising' }),
  },
  'a lane that is early on one line': {
    check: /^data\.hold/,
    appliesTo: hasTimingLimits,
    change: (host) => ({
      ...withVideo(host, { picture: BUSY_ON_EVERY_LINE }),
      ...withFault({ kind: 'hold', pins: [topLane(host)], ns: 2.5, lines: [middleLine(host)] }),
    }),
  },
  'a late HSYNC': {
    check: /^hsync\.setup/,
    appliesTo: (host) => hasTimingLimits(host) && hasSyncs(host),
    change: () => withFault({ kind: 'setup', pins: ['hsync'], ns: 2.5 }),
  },
  'a clock of 45 MHz': {
    check: /^(clock\.(frequency|period)|h\.period)/,
    // The A027DN02 gives CCIR656 only a typical clock.
    appliesTo: (host) => hasTimingLimits(host) && host.mode !== 'ccir656',
    change: (host) => withVideo(host, { clockHz: 45e6 }),
  },
  'a clock that is high for a sixth of its period': {
    check: /^clock\.(duty|high)/,
    appliesTo: hasSyncs,
    change: (host) => withVideo(host, { duty: 1 / 6 }),
  },
  'one glitch on the clock': {
    check: /^clock\.glitch/,
    appliesTo: always,
    leastRateHz: 400e6,
    change: (host) =>
      withFault({ kind: 'glitch', clock: 300, ns: 4, field: 0, lines: [middleLine(host)] }),
  },
  'one line of half the length': {
    check: /^h\.period/,
    appliesTo: (host) => hasTimingLimits(host) && hasSyncs(host),
    change(host) {
      const clocks = host.video.clocksPerLine >> 1;
      return withFault({ kind: 'line-length', clocks, field: 0, lines: [middleLine(host)] });
    },
  },
  // Only a picture that fills its window proves a small error in a porch.
  'lines that start four clocks late': {
    check: /^h\.back_porch/,
    appliesTo: (host) => hasKnownRegisters(host) && hasSyncs(host),
    change: (host) => withVideo(host, { picture: photo, hStart: host.video.hStart + 4 }),
  },
  ...Object.fromEntries(
    BLANKINGS.map((blanking): [string, ProvableFault] => [
      `lines that start one clock early, with ${blanking} blanking`,
      {
        check: /^h\.back_porch/,
        appliesTo: (host) => hasKnownRegisters(host) && host.video.encoding === 'delta-rgb',
        change: (host) => ({
          ...withVideo(host, { picture: photo, hStart: host.video.hStart - 1 }),
          untidiness: { blanking },
        }),
      },
    ]),
  ),
  'a picture that starts two lines early': {
    check: /^v\.back_porch/,
    appliesTo: (host) => hasKnownRegisters(host) && hasSyncs(host),
    change: (host) => withVideo(host, { picture: photo, vStart: host.video.vStart - 2 }),
  },
  'an HSYNC of the other polarity': {
    check: /^sync\.polarity/,
    appliesTo: (host) => hasKnownRegisters(host) && hasSyncs(host),
    change: (host) => withVideo(host, { hsyncActive: 'high' }),
  },
  'crossed syncs': {
    check: /^sync\.crossed/,
    appliesTo: hasSyncs,
    change: () => withFault({ kind: 'crossed', pins: ['hsync', 'vsync'] }),
  },
  'a bit error in one timing code': {
    check: /^bt656\.protection/,
    appliesTo: ({ video }) => video.framing === 'embedded',
    change: (host) =>
      withFault({
        kind: 'flipped-code',
        code: 'sav',
        bits: 4,
        field: 0,
        lines: [middleLine(host)],
      }),
  },
  'an init that never wakes the panel': {
    check: /^power\.standby/,
    appliesTo: hasKnownRegisters,
    change: ({ serial }) => ({ serial: serial.slice(0, -1) }),
  },
  'a VSYNC that stops for good': {
    check: /^v\.period/,
    appliesTo: (host) => hasKnownRegisters(host) && hasSyncs(host),
    change: (host) => ({
      ...withVideo(host, { fields: 2 }),
      ...withFault({ kind: 'stuck', pin: 'vsync', level: 1, from: { field: 0, line: 10 } }),
    }),
  },
  'an HSYNC that stops for good': {
    check: /^h\.period/,
    appliesTo: hasSyncs,
    change: () =>
      withFault({ kind: 'stuck', pin: 'hsync', level: 1, from: { field: 0, line: 40 } }),
  },
  'a clock that steps to 45 MHz in mid-field': {
    check: /^clock\.(frequency|period)/,
    appliesTo: (host) => hasKnownRegisters(host) && hasSyncs(host),
    change: () => withFault({ kind: 'clock', hz: 45e6, from: { field: 0, line: 200 } }),
  },
  'a serial word that is cut short': {
    check: /^spi\.length/,
    appliesTo: hasInit,
    change: ({ serial }) => ({ serial: [{ word: 0x55, bits: 8 }, ...serial] }),
  },
};
