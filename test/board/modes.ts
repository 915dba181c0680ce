/** Typical timings from the datasheets and ITU-R BT.656. Spread one and change what you need. */
import type { Video } from './board.ts';

/** A027DN02 §5.1, progressive. */
export const UPS051: Video = {
  encoding: 'delta-rgb',
  framing: 'sync',
  clockHz: 27e6,
  clocksPerLine: 1716,
  hStart: 70,
  activeClocks: 960,
  linesPerField: 262,
  vStart: 21,
  activeLines: 240,
  vSyncClocks: 1,
};

/** A027DN02 §5.2.1, NTSC. */
export const UPS052_320: Video = {
  ...UPS051,
  encoding: 'rgb-dummy',
  clockHz: 24.535e6,
  clocksPerLine: 1560,
  hStart: 241,
  activeClocks: 1280,
  linesPerField: 262.5,
  fields: 2,
};

/** A027DN02 §5.2.3, NTSC. */
export const UPS052_360: Video = {
  ...UPS052_320,
  clockHz: 27e6,
  clocksPerLine: 1716,
  activeClocks: 1440,
};

/** A027DN02 §5.4.3 and §5.4.1, NTSC. */
export const YUV640: Video = { ...UPS052_320, encoding: 'yuv422', hStart: 240 };
export const YUV720: Video = { ...UPS052_360, encoding: 'yuv422', hStart: 240 };

/** Makes one of the 27 MHz modes above PAL: `{ ...YUV720, ...PAL }`. A027DN02 §5.2.4. */
export const PAL = { clocksPerLine: 1728, linesPerField: 312.5, vStart: 24, activeLines: 288 };

/** V = 0 on lines 23…262 and 286…525, as A027DN02 §5.3.2 prints it. F changes on 4 and 266. */
export const BT656_NTSC: Video = {
  ...YUV720,
  framing: 'embedded',
  hStart: 276,
  vStart: 19,
  perField: (field) => (field % 2 ? { vStart: 20 } : undefined),
};

/** V = 0 on lines 20…263 and 283…525, as encoders send it. */
export const BT656_NTSC_244: Video = {
  ...BT656_NTSC,
  vStart: 16,
  activeLines: 244,
  perField: (field) => (field % 2 ? { vStart: 17, activeLines: 243 } : undefined),
};

/** V = 0 on lines 23…310 and 336…623. F changes on 1 and 313. */
export const BT656_PAL: Video = {
  ...BT656_NTSC,
  ...PAL,
  hStart: 288,
  vStart: 22,
  perField: (field) => (field % 2 ? { vStart: 23 } : undefined),
};

/** PD050QX1, serial and parallel RGB. */
export const SERIAL_RGB: Video = {
  ...UPS051,
  encoding: 'serial-rgb',
  clockHz: 19.28e6,
  clocksPerLine: 1224,
  hStart: 204,
  vStart: 18,
  hSyncClocks: 90,
  vSyncClocks: 3 * 1224,
};
export const RGB24_QVGA: Video = {
  ...SERIAL_RGB,
  encoding: 'rgb24',
  clockHz: 6.43e6,
  clocksPerLine: 408,
  hStart: 68,
  activeClocks: 320,
  hSyncClocks: 30,
  vSyncClocks: 3 * 408,
};

/** A090VW01, HV mode and DE mode. */
export const RGB24_HV: Video = {
  encoding: 'rgb24',
  framing: 'sync',
  clockHz: 33.26e6,
  clocksPerLine: 1056,
  hStart: 216,
  activeClocks: 800,
  linesPerField: 525,
  vStart: 32,
  activeLines: 480,
  hSyncClocks: 128,
  vSyncClocks: 3 * 1056,
};
export const RGB24_DE: Video = { ...RGB24_HV, framing: 'de', deActive: 'low' };

/** 16 × 12 pixels of delta RGB in 1,600 clocks a field, for tests that need no panel. */
export const TINY: Video = {
  encoding: 'delta-rgb',
  framing: 'sync',
  clockHz: 27e6,
  clocksPerLine: 80,
  hStart: 14,
  activeClocks: 48,
  linesPerField: 20,
  vStart: 4,
  activeLines: 12,
  hSyncClocks: 4,
};
