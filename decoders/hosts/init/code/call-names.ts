/** What a call does, as far as its name says. Every driver names its own. */

export interface CallName {
  readonly name: string;
  /** `bus` in `bus->write()`. */
  readonly receiver?: string;
  /** The macros that it is written as. */
  readonly macros?: readonly string[];
}

export type Purpose =
  | { readonly writes: false; readonly msPerUnit: number }
  | {
      readonly writes: true;
      /** `either`: the name does not say. `register`: an address, with or without its data. */
      readonly sends: 'command' | 'data' | 'register' | 'either';
      /** The words that say neither "write" nor "display": a part number, or another device. */
      readonly qualifiers: readonly string[];
      readonly namesDisplay: boolean;
    };

const VERB = /write?|wr|send|tx|transmit|transfer|xfer|push|out/;
const COMMAND = /command|comm?|cmd|index|instruction|inst?|c8|dcs|dbi|dsi/;
const DATA = /data?|parameter|param?/;
const REGISTER = /register|reg/;
const DISPLAY = /lcd|lcm|tft|panel|display|disp|screen/;
const FILLER =
  /spi|s|sw|soft|serial|bus|io|byte|word|bit|d|u|mipi|esp|generic|seq|multi|buf|buffer|stackbuf|and|with|to|\d/;
/** Names run their words together: `writecommand`. */
const KNOWN_WORD = new RegExp(
  `^(?:${[VERB, COMMAND, DATA, REGISTER, DISPLAY, FILLER].map(({ source }) => source).join('|')})+$`,
);
const OTHER_WORK =
  /^(?:gpio[a-z]?|pins?|digital|analog|pwm|ledc?|backlight|bl|i2c|twi|wire|u?s?art|adc|dac|timer?|rcc|clk|clock|dma|nvs|eeprom|flash|file|touch|codec|pmic|log[a-z]?|dbg|debug|print[a-z]?|read|get|rx|is|new|init|set(?:up)?|config|enable|start|begin|end|window|cursor|colou?r|g?ram)$/;
const DRAWING =
  /^(?:pixels?|point|fill(?:ed)?|draw|clear|string|str|char|text|rect(?:angle)?|[hv]?line|circle|bitmap|image|blit|show|flush)$/;
const SLEEP = /^(?:sleep|standby)$/;
const POWER_OFF =
  /^(?:(?:power)?(?:off|down)|shutdown|suspend|disable|unprepare|deinit|uninit|remove|exit|stop)$/;
const OTHER_DATA =
  /^(?:palette|colou?rs|font\d*|logo|icon|bitmap|image|pixels|crc\d*|touch|codec|audio|pmic|sensor|camera)$/;
const PANEL_SETTING = /^(?:gamma|vcom|contrast|timing|porch)$/;
/** Longer names are nobody's, and would only slow the patterns. */
const MAX_NAME = 48;

/** Null for a call that neither writes to a display nor waits. */
export function purposeOf({ name, receiver = '', macros = [] }: CallName): Purpose | null {
  const own = purposeOfName(name, receiver);
  if (!own?.writes || /^(?:command|data)$/.test(own.sends)) return own;
  // `LCD_CMD(x)` says more than the `spi_write(x)` that it stands for.
  const purposes = macros.map((macro) => purposeOfName(macro, ''));
  return purposes.find((purpose) => purpose?.writes && purpose.sends !== 'either') ?? own;
}

function purposeOfName(name: string, receiver: string): Purpose | null {
  const words = wordsOf(name);
  if (isDelay(words)) return { writes: false, msPerUnit: msPerUnitOf(words.join('_')) };
  if (namesOtherWork({ name, receiver })) return null;
  const known = words.filter((word) => KNOWN_WORD.test(word));
  const has = (part: RegExp): boolean => known.some((word) => part.test(word));
  const [isCommand, isData] = [has(COMMAND), has(DATA)];
  if (!isCommand && !isData && !has(VERB) && !has(REGISTER)) return null;
  const qualifiers = words.filter((word) => !known.includes(word));
  // ESP-IDF's `tx_param` takes the command first.
  const isWhole = isCommand || name.endsWith('io_tx_param');
  const sends = isWhole ? 'command' : has(REGISTER) ? 'register' : isData ? 'data' : 'either';
  return { writes: true, sends, qualifiers, namesDisplay: has(DISPLAY) };
}

/** Pins, other devices, reads and drawing. */
export function namesOtherWork({ name, receiver = '' }: CallName): boolean {
  if (name.length > MAX_NAME || namesDrawing(name)) return true;
  const words = [...wordsOf(name), ...wordsOf(receiver)];
  const rest = words.filter((word) => !OTHER_WORK.test(word));
  const has = (part: RegExp): boolean => rest.some((word) => part.test(word));
  // In `gpio_spi_write` the pins are the bus, and in `lcd_set_reg` the setting is the write.
  const isPardoned = (word: string): boolean => {
    if (word === 'gpio') return rest.includes('spi');
    const isPlain =
      /^(?:set|config|init)$/.test(word) && rest.every((each) => KNOWN_WORD.test(each));
    return isPlain && (has(VERB) || has(REGISTER) || (has(DISPLAY) && !has(COMMAND) && !has(DATA)));
  };
  return (
    /^Serial\d?$/.test(receiver) || words.some((word) => OTHER_WORK.test(word) && !isPardoned(word))
  );
}

/** No part of an init, and long to follow. */
export function namesDrawing(name: string): boolean {
  return wordsOf(name).some((word) => DRAWING.test(word)) && !/init/i.test(name);
}

/** A function or a table that puts the panel to sleep, or that is for something else. */
export function namesNoInit(name: string): boolean {
  const words = wordsOf(name);
  const has = (part: RegExp): boolean => words.some((word) => part.test(word));
  const sleeps = has(SLEEP) ? !has(/^(?:out|exit|leave|off)$/) : has(POWER_OFF);
  return sleeps || has(OTHER_DATA);
}

/**
 * Of one family with the call that writes most, or named after the panel or one of its settings:
 * `lcd_gamma`, `spi_write` or `gamma_write` beside `lcd_write`.
 */
export function isKin(name: string, main: string, panelName: string): boolean {
  const purpose = purposeOf({ name });
  const parts = panelName.toLowerCase().split(/\W+/);
  const isOfPanel = (word: string): boolean =>
    PANEL_SETTING.test(word) || (word.length > 2 && parts.some((part) => part.startsWith(word)));
  return (
    wordsOf(name)[0] === wordsOf(main)[0] ||
    (!!purpose?.writes && purpose.qualifiers.every(isOfPanel))
  );
}

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])(?=[A-Z])/g, '$1_')
    .toLowerCase()
    .split('_')
    .filter(Boolean);
}

function isDelay(words: readonly string[]): boolean {
  const waits = words.some((word) => /^[mnufs]?(?:delay|sleep|wait)(?:[mu]s)?$/.test(word));
  return waits && !words.some((word) => /^(?:mode|in|out|enter|exit|set|for|busy)$/.test(word));
}

function msPerUnitOf(name: string): number {
  if (/(?:^|_)(?:[uf](?:delay|sleep)|(?:delay|sleep|wait)us)|_us(?:ec)?$|micro/.test(name))
    return 1e-3;
  if (/^ndelay|_ns$/.test(name)) return 1e-6;
  return /^s?sleep$|_s(?:ec)?$/.test(name) ? 1e3 : 1;
}

export function isNamedLikeInit(name: string): boolean {
  const starts = /init|begin|enable|prepare|start|config|power_?(?:on|up)|\w_?setup/i.test(name);
  return starts && !/deinit|uninit|unprepare/i.test(name);
}

/** ST's HAL calls every structure of settings an init. */
export function isNamedLikeTable(name: string): boolean {
  return (
    /init|cmds|commands|seq|setup|regs|^(?:\w?cmd|list)\d/i.test(name) &&
    !/gpio|struct|config|pins|\./i.test(name)
  );
}
