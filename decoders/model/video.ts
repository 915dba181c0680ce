/** The words of video that every stage shares. */

export type Standard = 'ntsc' | 'pal';
export type Level = 'high' | 'low';
export type ClockEdge = 'rising' | 'falling';
export type Parity = 'odd' | 'even';
export const BYTE_ORDERS = ['CbYCrY', 'CrYCbY', 'YCbYCr', 'YCrYCb'] as const;
export type ByteOrder = (typeof BYTE_ORDERS)[number];
export type DotOrder = 'RGB' | 'RBG' | 'GRB' | 'GBR' | 'BRG' | 'BGR';

/** A host that aims at a datasheet's typical clock comes within this share of it. */
export const NEAR_TYPICAL = 0.003;

/** What marks lines and fields: HSYNC and VSYNC, the DE pin, or BT.656 codes in the data. */
export type Framing = 'sync' | 'de' | 'embedded';

/** How words become pixels. */
export const ENCODINGS = [
  'delta-rgb',
  'serial-rgb',
  'rgb-dummy',
  'yuv422',
  'rgb24',
  'rgb666',
  'rgb565',
  'rgb565-le',
  'grey',
  'mono',
  'mono-lsb',
] as const;
export type Encoding = (typeof ENCODINGS)[number];

/** R = gain (Y - black) + rCr Cr, G = … - gCr Cr - gCb Cb, B = … + bCb Cb, chroma less 128. */
export interface YuvFormula {
  readonly gain: number;
  readonly black: number;
  readonly rCr: number;
  readonly gCr: number;
  readonly gCb: number;
  readonly bCb: number;
  /** Each pair of pixels becomes one: from the mean of its two lumas, or from the first. */
  readonly luma: 'each' | 'mean' | 'first';
}
