/** What the glass shows of a controller's memory: scrolled, in its colours, and only while it is on. */
import type { Image } from '../model/frame.ts';
import type { RegisterState } from '../model/timeline.ts';
import { isKnown, isKnownAsleep } from '../panels/expectation.ts';
import { ANY_VIDEO } from '../panels/limits.ts';
import type { Setting, SettingName } from '../panels/panel.ts';
import { settingOf } from '../panels/settings.ts';
import type { Display } from './addressing.ts';

interface Look {
  /** The level of every dot, where the memory is not shown at all. */
  readonly blank: number | null;
  readonly swapsRedAndBlue: boolean;
  readonly isNegative: boolean;
  readonly hasEightColours: boolean;
  readonly mirrorX: boolean;
  readonly mirrorY: boolean;
  /** The rows fixed at the top and at the bottom, and the one shown first between them. */
  readonly scroll: { readonly top: number; readonly bottom: number; readonly start: number } | null;
}

/** A setting that the capture does not show is taken to suit the glass. */
export function lookOf({ profile, glass }: Display, state: RegisterState): Look {
  const setting = <Name extends SettingName>(name: Name): Setting<Name> | null =>
    settingOf(profile, name, state, ANY_VIDEO);
  const differs = (name: 'bgr' | 'inverted'): boolean => {
    const set = setting(name);
    return set !== null && isKnown(set) && set.value !== (glass?.[name] ?? false);
  };
  const [screen, start] = [setting('screen'), setting('scrollStart')?.value];
  const shown = isKnownAsleep(setting('power'))
    ? 'dark'
    : screen && isKnown(screen)
      ? screen.value
      : 'picture';
  return {
    blank: { picture: null, dark: 0, white: 255 }[shown],
    swapsRedAndBlue: differs('bgr'),
    isNegative: differs('inverted'),
    hasEightColours: setting('eightColours')?.value ?? false,
    mirrorX: setting('mirrorX')?.value ?? false,
    mirrorY: setting('mirrorY')?.value ?? false,
    scroll:
      start === undefined
        ? null
        : {
            top: setting('scrollTop')?.value ?? 0,
            bottom: setting('scrollBottom')?.value ?? 0,
            start,
          },
  };
}

/** Which pixel of the memory shows at a place on the glass. */
export function shownAt(
  memory: Image,
  display: Display,
  look: Look,
  x: number,
  y: number,
): [x: number, y: number] {
  const [column, line] = [x + (display.glass?.x ?? 0), y + (display.glass?.y ?? 0)];
  const row = look.mirrorY ? memory.height - 1 - line : line;
  const { top = 0, bottom = 0, start = 0 } = look.scroll ?? {};
  const rows = memory.height - top - bottom;
  const scrolls = start >= top && row >= top && row < top + rows;
  return [
    look.mirrorX ? memory.width - 1 - column : column,
    scrolls ? top + ((row - top + start - top) % rows) : row,
  ];
}

export function glassView(memory: Image, display: Display, state: RegisterState): Image {
  const { width, height } = display.glass ?? memory;
  const look = lookOf(display, state);
  const rgb = new Uint8Array(3 * width * height).fill(look.blank ?? 0);
  if (look.blank !== null) return { width, height, rgb };
  const levels = Uint8Array.from({ length: 256 }, (_, level) => {
    const kept = look.hasEightColours ? 255 * (level >> 7) : level;
    return look.isNegative ? 255 - kept : kept;
  });
  const [red, step] = [look.swapsRedAndBlue ? 2 : 0, look.mirrorX ? -3 : 3];
  for (let y = 0, to = 0; y < height; y++) {
    const [column, row] = shownAt(memory, display, look, 0, y);
    for (let x = 0, from = 3 * (row * memory.width + column); x < width; x++, from += step) {
      rgb[to++] = levels[memory.rgb[from + red]];
      rgb[to++] = levels[memory.rgb[from + 1]];
      rgb[to++] = levels[memory.rgb[from + 2 - red]];
    }
  }
  return { width, height, rgb };
}
