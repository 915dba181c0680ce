/** A healthy host for each panel, mode and standard, with timings and words from the datasheets. */
import {
  type Board,
  BT656_NTSC,
  BT656_NTSC_244,
  BT656_PAL,
  PAL,
  RGB24_DE,
  RGB24_HV,
  RGB24_QVGA,
  SERIAL_RGB,
  type Transfer,
  UPS051,
  UPS052_320,
  UPS052_360,
  type Video,
  YUV640,
  YUV720,
} from '../board/index.ts';

export interface Host extends Board {
  readonly panel: string;
  readonly mode: string;
  readonly standard: 'ntsc' | 'pal' | null;
  readonly video: Video;
  readonly serial: readonly (number | Transfer)[];
}

const PAL_320 = { ...PAL, clocksPerLine: 1560, clockHz: 24.375e6 };

/**
 * The A027DN02 and the A025BN02 share R0 (bit 7 luma first, bit 6 CCIR601), R4 (YUV, SEL and the
 * standard), R12 (bit 4 Cr first, then the polarities) and R5 (bit 0 leaves standby).
 */
export function auoHost(
  panel: string,
  mode: string,
  standard: Host['standard'],
  video: Video,
): Host {
  const select =
    { 'ups052-320': 0x10, 'ups052-360': 0x20, yuv640: 0x40, yuv720: 0x60, ccir656: 0x60 }[mode] ??
    0;
  const { byteOrder = 'CbYCrY' } = video;
  const r0 = 0x03 | (mode.startsWith('yuv') ? 0x40 : 0) | (byteOrder.startsWith('Y') ? 0x80 : 0);
  const r4 = 0x03 | select | (standard === 'pal' ? 0 : 0x04);
  const r12 =
    (byteOrder.indexOf('Cr') < byteOrder.indexOf('Cb') ? 0x10 : 0) |
    (video.vsyncActive === 'high' ? 0 : 0x04) |
    (video.hsyncActive === 'high' ? 0 : 0x02) |
    (video.edge === 'falling' ? 0x01 : 0);
  return {
    panel,
    mode,
    standard,
    video,
    serial: [0x051e, 0x055e, r0, 0x0400 | r4, 0x0c00 | r12, 0x055f],
  };
}

function auoHosts(panel: string, ups051: Video): Host[] {
  return [
    auoHost(panel, 'ups051', null, ups051),
    auoHost(panel, 'ups052-320', 'ntsc', UPS052_320),
    auoHost(panel, 'ups052-320', 'pal', { ...UPS052_320, ...PAL_320 }),
    auoHost(panel, 'ups052-360', 'ntsc', UPS052_360),
    auoHost(panel, 'ups052-360', 'pal', { ...UPS052_360, ...PAL }),
    auoHost(panel, 'yuv640', 'ntsc', YUV640),
    auoHost(panel, 'yuv640', 'pal', { ...YUV640, ...PAL_320 }),
    auoHost(panel, 'yuv720', 'ntsc', YUV720),
    auoHost(panel, 'yuv720', 'pal', { ...YUV720, ...PAL }),
    auoHost(panel, 'ccir656', 'ntsc', BT656_NTSC),
    auoHost(panel, 'ccir656', 'pal', BT656_PAL),
  ];
}

/** R3 holds PAL (280 lines) and SEL; R0 = 0Fh runs the panel. */
function a024cn02Hosts(): Host[] {
  const common = { clockHz: 24.54e6, hStart: 249, vStart: 13 };
  const modes: [string, number, Video][] = [
    [
      'ups051',
      0,
      { ...UPS051, vStart: 13, clockHz: 9.7e6, clocksPerLine: 616, hStart: 100, activeClocks: 480 },
    ],
    ['ups052-320', 1, { ...UPS052_320, ...common }],
    ['ups052-360', 2, { ...UPS052_360, ...common, clockHz: 27e6 }],
    ['yuv640', 3, { ...YUV640, ...common }],
    ['yuv720', 6, { ...YUV720, ...common, clockHz: 27e6, byteOrder: 'CrYCbY' }],
    ['ccir656', 7, BT656_NTSC_244],
  ];
  return modes.flatMap(([mode, select, video]): Host[] => {
    const pal =
      mode === 'ccir656'
        ? BT656_PAL
        : { ...video, linesPerField: video.linesPerField + 50, activeLines: 280 };
    return [
      { panel: 'a024cn02', mode, standard: 'ntsc', video, serial: [0x6000 | select, 0x000f] },
      { panel: 'a024cn02', mode, standard: 'pal', video: pal, serial: [0x6008 | select, 0x000f] },
    ];
  });
}

/** R1 holds IF; R4 states the standard; R0 = 07h hands control to the registers and runs the panel. */
function pd050qx1Host(mode: string, standard: 'ntsc' | 'pal', select: number, video: Video): Host {
  const words = [0x100 | select, standard === 'pal' ? 0x4b2 : 0x4b3, 0x007];
  return {
    panel: 'pd050qx1',
    mode,
    standard,
    video,
    serial: words.map((word) => ({ word, bits: 13 })),
  };
}

const RGB_PAL = { linesPerField: 312, vStart: 26, activeLines: 280 };

export const HOSTS: readonly Host[] = [
  ...auoHosts('a027dn02', UPS051),
  ...auoHosts('a025bn02', {
    ...UPS051,
    clockHz: 13.5e6,
    clocksPerLine: 858,
    hStart: 30,
    activeClocks: 640,
  }),
  ...a024cn02Hosts(),
  { panel: 'a090vw01', mode: 'rgb24-hv', standard: null, video: RGB24_HV, serial: [] },
  {
    panel: 'a090vw01',
    mode: 'rgb24-de',
    standard: null,
    video: { ...RGB24_DE, fields: 2 },
    serial: [],
  },
  pd050qx1Host('serial-rgb', 'ntsc', 0, SERIAL_RGB),
  pd050qx1Host('serial-rgb', 'pal', 0, { ...SERIAL_RGB, ...RGB_PAL }),
  pd050qx1Host('rgb24-hv', 'ntsc', 1, RGB24_QVGA),
  pd050qx1Host('rgb24-hv', 'pal', 1, { ...RGB24_QVGA, ...RGB_PAL }),
  pd050qx1Host('rgb24-de', 'ntsc', 1, { ...RGB24_QVGA, framing: 'de' }),
  pd050qx1Host('rgb24-de', 'pal', 1, { ...RGB24_QVGA, ...RGB_PAL, framing: 'de' }),
  pd050qx1Host('yuv640', 'ntsc', 2, { ...YUV640, clockHz: 24.54e6, vStart: 17 }),
  pd050qx1Host('yuv720', 'ntsc', 5, { ...YUV720, vStart: 17, byteOrder: 'CrYCbY' }),
  pd050qx1Host('yuv720', 'pal', 4, { ...YUV720, ...PAL }),
  pd050qx1Host('ccir656', 'ntsc', 6, BT656_NTSC),
  pd050qx1Host('ccir656', 'pal', 6, BT656_PAL),
];

export function titleOf({ panel, mode, standard }: Host): string {
  return [panel, mode, standard].filter(Boolean).join(' ');
}
