/** Arduino_GFX: the arguments of `Arduino_ESP32RGBPanel`, and of the display that is given it. */
import { excludes } from '../../c/branches.ts';
import { CFile } from '../../c/c-file.ts';
import type { Call } from '../../c/statements.ts';
import { binaryFlag, type Dialect, type Setting, spellFields } from '../dialect.ts';
import type { HostFormat } from '../format.ts';
import { notesOn, settingOf } from './c-struct.ts';
import { ESP_CLOCK_DOUBT, espCounts } from './esp-idf.ts';

const [PANEL, DISPLAY] = ['Arduino_ESP32RGBPanel', 'Arduino_RGB_Display'];
const PINS = 'DE VSYNC HSYNC PCLK R0 R1 R2 R3 R4 G0 G1 G2 G3 G4 G5 B0 B1 B2 B3 B4'.split(' ');
const AFTER_PINS = [
  ...['hsync', 'vsync'].flatMap((pin) =>
    ['polarity', 'front_porch', 'pulse_width', 'back_porch'].map((part) => `${pin}_${part}`),
  ),
  ...['pclk_active_neg', 'prefer_speed', 'useBigEndian', 'de_idle_high'],
];

/** The pins and both axes. The library's older constructor has 23 pins and no timing. */
const LEAST_ARGUMENTS = PINS.length + 8;

/** It asks for the library's own clock, which depends on the board's memory. */
const VOCABULARY = new Map([['GFX_NOT_DEFINED', 0]]);

const remark = 'In Arduino_GFX a polarity of 0 gives a pulse that is active high.';
const DIALECT: Dialect = {
  counts: [
    { name: 'prefer_speed', sum: ['clockHz'], default: null },
    ...espCounts({ h: 'width', v: 'height' }),
  ],
  flags: [
    binaryFlag('hsync_polarity', 'hsyncActive', ['high', 'low'], { remark }),
    binaryFlag('vsync_polarity', 'vsyncActive', ['high', 'low'], { remark }),
    binaryFlag('de_idle_high', 'deActive', ['high', 'low'], { default: 0 }),
    binaryFlag('pclk_active_neg', 'latchEdge', ['rising', 'falling'], {
      default: 0,
      doubt: ESP_CLOCK_DOUBT,
    }),
  ],
  countsBusClocks: true,
};

export const arduinoGfx: HostFormat = {
  id: 'arduino-gfx',
  title: 'Arduino_GFX',
  probe: new RegExp(PANEL),
  dialect: DIALECT,
  comment: 'c',
  read(source, build) {
    const file = new CFile(source, build, VOCABULARY);
    const constructing = (type: string): Call[] =>
      file.calls.filter((call) => call.target !== null && (call.type ?? call.name) === type);
    const argumentsOf = (call: Call, names: string[], skip: number): [string, Setting][] =>
      call.args.slice(skip, skip + names.length).map((value, i) => {
        const label = `${names[i]} (argument ${skip + i + 1})`;
        return [names[i], settingOf(file, value, call, label)];
      });
    const displays = constructing(DISPLAY);
    return constructing(PANEL)
      .filter(({ args }) => args.length >= LEAST_ARGUMENTS)
      .map((panel) => {
        const { at, target } = panel;
        const display = displays.find(
          (call) =>
            call.args.at(2)?.at(-1)?.text === target &&
            call.at.line >= at.line &&
            !excludes(call.at.branch, at.branch),
        );
        const settings = new Map([
          ...argumentsOf(panel, AFTER_PINS, PINS.length),
          ...(display ? argumentsOf(display, ['width', 'height'], 0) : []),
        ]);
        settings.delete('useBigEndian');
        const aliases = at.branch?.deciders;
        return {
          name: target ?? PANEL,
          aliases,
          file: at.file,
          line: at.line,
          settings,
          notes: notesOn(file, panel),
        };
      });
  },
  write(timing) {
    const fields = new Map([
      ['hsync_polarity', '1'],
      ['vsync_polarity', '1'],
      ['prefer_speed', 'GFX_NOT_DEFINED'],
      ...spellFields(DIALECT, timing),
    ]);
    const list = (names: string[]): string =>
      names.map((name) => `${fields.get(name) ?? 0} /* ${name} */`).join(', ');
    return [
      `${PANEL} *${timing.name} = new ${PANEL}(`,
      `    ${PINS.map((pin) => `TFT_${pin}`).join(', ')},`,
      `    ${list(AFTER_PINS.slice(0, 4))},`,
      `    ${list(AFTER_PINS.slice(4, 8))},`,
      `    ${list(AFTER_PINS.slice(8))});`,
      `${DISPLAY} *gfx = new ${DISPLAY}(${list(['width', 'height'])}, ${timing.name});`,
    ];
  },
};
