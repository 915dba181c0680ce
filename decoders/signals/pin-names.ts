/** What one channel's name says about it, before the other channels are considered. */
import type { ControlRole } from '../buses/roles.ts';
import type { DataBus } from './data-buses.ts';

/** `clock` may be either clock, and `db` a data bus or blue: the other channels decide. */
export type Meaning = ControlRole | DataBus | 'clock' | 'db';

export interface PinName {
  readonly meaning: Meaning;
  /** Any design may have a pin of this name, so it needs a fitting prefix or none. */
  readonly generic: boolean;
  /** The hierarchy above it: `tb.dut`. */
  readonly scope: string;
  /** The words before the pin's own name: `lcd`. */
  readonly prefix: string;
  /** A lane's number as written: `07`. */
  readonly digits: string | null;
  /** The pin's own name: `data`. */
  readonly stem: string;
}

const DISTINCTIVE: readonly [Meaning, RegExp][] = [
  ['dclk', /^(d|p|px|pxl|pix|pixel|dot|lcd|tft|vid|video|v)(clk|clock|ck)$/],
  ['hsync', /^(hsync|hsyn|hs|hsd|horizontalsync)$/],
  ['vsync', /^(vsync|vsyn|vs|vsd|verticalsync)$/],
  ['de', /^(den|dataen|dataenable|href)$/],
  ['cs', /^(spena|spenb|spen|scen|chipselect)$/],
  ['scl', /^(scl|sck|sclk|spck|spclk|spiclk|spiclock)$/],
  ['sda', /^(sda|sdi|sdin|sdat|sdata|sdio|mosi|copi|spda|spdat|spidata)$/],
  ['reset', /^(grb|grst|grstb)$/],
  ['dc', /^(dcx|dnc|datacmd|datacommand)$/],
  ['te', /^(fmark|tearing)$/],
];

const GENERIC: readonly [Meaning, RegExp][] = [
  ['clock', /^(clk|clock|ck|clkin)$/],
  ['de', /^(de|enb)$/],
  ['cs', /^([nx]?cs|cs[bnx0]|n?ss|ssel|sc)$/],
  ['reset', /^[nx]?(reset|rst)[bnx]?$|^res[bnx]?$/],
  ['d', /^(d|dat|data|din|dout|pd|pixel|pixels|rgb|yuv|bt656)$/],
  ['dc', /^(dc|cd|rs)$/],
  ['wr', /^[nx]?(wr|we)[bnx]?$/],
  ['rd', /^[nx]?rd[bnx]?$/],
  ['te', /^te$/],
  ['db', /^db$/],
  ['r', /^(r|dr|red)$/],
  ['g', /^(g|dg|grn|green)$/],
  ['b', /^(b|blu|blue)$/],
];

/** Between the levels of a design's hierarchy. */
export const SCOPE_SEPARATOR = /[./|:]/;

const BUSES: readonly Meaning[] = ['d', 'db', 'r', 'g', 'b'];

/** Marks of polarity and direction. */
const DECORATION = /^(n|b|l|i|o|io|in|out|pin|pad|reg)$/;

const DISPLAY_WORD =
  /^(lcd|lcdc|lcdif|ltdc|tft|panel|disp|display|dpi|dss|vga|vid|video|vo|rgb|px|pix|pixel|bt|656|ccir|cam|dvp|spi)$/;

/** The names that analyzers give their channels: `D3`, `Channel 3`, `CH3`, `A0`, `3`. */
const DEFAULT_NAME =
  /^([a-c][0-7]|(d|p|ch|chan|channel|dio|digital|probe|logic|in|pin|bit)?[ _-]?\d+)$/i;

export function isDefaultName(name: string): boolean {
  return DEFAULT_NAME.test(splitScope(name).leaf);
}

export function isBusName({ meaning }: PinName): boolean {
  return BUSES.includes(meaning);
}

/** Whether a prefix leaves a generic name to the display: `lcd` does, `cpu` does not. */
export function fitsDisplay(prefix: string): boolean {
  return prefix === '' || prefix.split(' ').some((word) => DISPLAY_WORD.test(word));
}

/** Reads `tb.dut.lcd_hsync_n`, `PB1/SDA` or `D27(B7)`. */
export function readPinName(name: string): PinName | null {
  const { scope, leaf } = splitScope(
    name.replace(/(?<![a-z\d])([cd])\/([cd]x?)(?![a-z\d])/i, '$1$2'),
  );
  const [outside, ...remarks] = leaf.split(/[()]/);
  const alternatives = /^[^/]+\/[^/]+$/.test(name) ? [scope] : [];
  for (const text of [...remarks, outside, ...alternatives]) {
    const pin = readWords(wordsOf(text, false)) ?? readWords(wordsOf(text, true));
    if (pin) return { ...pin, scope };
  }
  return null;
}

function splitScope(name: string): { scope: string; leaf: string } {
  const match = /^(.*)[./|:](?=[^./|:]*[a-z])/i.exec(name);
  return { scope: match?.[1] ?? '', leaf: name.slice(match?.[0].length).trim() };
}

function wordsOf(text: string, atCapitals: boolean): string[] {
  const spaced = atCapitals ? text.replace(/([a-z])([A-Z])/g, '$1 $2') : text;
  return spaced.toLowerCase().match(/[a-z]+|\d+/g) ?? [];
}

function readWords(words: readonly string[]): Omit<PinName, 'scope'> | null {
  const last = words.at(-1);
  if (last === undefined) return null;
  const rest = words.slice(0, -1);
  if (DECORATION.test(last)) {
    // In `cs_b` the B is a polarity; in `vga_b` it is blue.
    return readWords(rest) ?? readStem(words);
  }
  if (!/^\d+$/.test(last)) return readStem(words);
  const bus = readWords(rest);
  if (bus && BUSES.includes(bus.meaning) && bus.digits === null) return { ...bus, digits: last };
  return readStem(words);
}

/** The pin's own name is the last two words (`h_sync`) or the last one. */
function readStem(words: readonly string[]): Omit<PinName, 'scope'> | null {
  for (const length of [2, 1]) {
    const stem = words.slice(-length).join('');
    const distinctive = DISTINCTIVE.find(([, pattern]) => pattern.test(stem));
    const found = distinctive ?? GENERIC.find(([, pattern]) => pattern.test(stem));
    if (!found) continue;
    const prefix = words.slice(0, -length).filter((word) => !DECORATION.test(word));
    return {
      meaning: found[0],
      generic: !distinctive,
      prefix: prefix.join(' '),
      digits: null,
      stem,
    };
  }
  return null;
}
