import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../captures/input-error.ts';
import { loadPanel } from '../../../../decoders/panels/load.ts';
import { loadWholeInit } from '../../../../decoders/hosts/init/load.ts';
import { wordsOf } from '../../../../decoders/hosts/init/sequence.ts';
import { remarksOn } from '../../../../decoders/hosts/init/wording.ts';
import { type Board, simulate } from '../../../board/index.ts';
import { scratchFolder } from '../../../environment.ts';

const folder = scratchFolder();
const panel = await loadPanel('a027dn02');

const initWords = async (spec: string, of = panel) => wordsOf(await loadWholeInit(spec, of));

function save(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

describe('words as text', () => {
  it.each([
    '0x051E 0xA101',
    '051eh,0A101H',
    '51E; a101;',
    'R5=1E r97 = 0x01',
    'R05h=1Eh, R61h=1',
    '051E ; reset\nA101 # gamma 0x1234\n/* 0x055F,\n0x055F */ // 0x055F',
    'static const uint16_t init[2] = {\n  0x051Eu, /* reset */\n  0xA101,\n};',
    'void init(void) {\n  lcd_write(spi, 0x051E);\n  msleep(10);\n  puts("step 2");\n  lcd_write(spi, 0xA101);\n}',
    'regs[] = { { 0x05, 0x1E }, { 0x61, 0x01 } };',
    'write_reg(dev, 5, 0x1E); write_reg(dev, 97, 0x1);',
    'INIT = [(0x05, 0x1E), (0x61, 0x01)]',
    '[0x051E, 0xA101]',
    'for word in [0x051E, 0xA101]: send(word)',
    'write(h, 0x05, 0x1E); write(SPI_NUM, 0xA101);',
    'struct { u8 r, v; } t[] = { [0] = { 0x05, 0x1E }, [1] = { 0x61, 0x01 } };',
    'int[] a = new int[] { 0x051E, 0xA101 };',
    'new int[] { 0x051E, 0xA101 }',
    '{ 0x05, 0x1E },\n{ 0x61, 0x01 },',
    '(0x05, 0x1E)\n(0x61, 0x01)',
    '{\n  0x051E\n  0xA101\n}',
    'send(051Eh) # reset\n# if it fails, wait\nsend(0A101h)',
    'lcd(0x051E); dim(5, 0x10); lcd(0xA101);',
    'lcd_set(0x051E); lcd_set(0xA101);',
    'spi_send(SPI1, 0x051E, 0xA101);',
    'send(0x051E, bus); send(0xA101, bus);',
    'spi.write(bytes([0x05, 0x1E]))\ntime.sleep(0.01)\nspi.write(b"\\x61\\x01")',
    'spi.write(&[0x05, 0x1E]); spi.write(&[0x61, 0x01]);',
    'gpio_spi_write(0x051E); gpio_spi_write(0xA101);',
    'static const struct reg_sequence a[] = { { .reg = 0x05, .def = 0x1E }, { .reg = 0x61, .def = 1 } };',
    '#define POWER 5\n#define WORD(r, v) ((r) << 8 | (v))\nwrite_reg(POWER, 0x1E); send(WORD(0xA1, 1));',
    'word = 0x051E; send(word); word = 0xA100 + 1; send(word);',
    'void send(uint16_t w) { spi_write(w >> 8); spi_write(w); }\nvoid init(void) { send(0x051E); send(0xA101); }',
    'uint16_t t[] = { 0x051E, 0xA101 };\nvoid init(void) { for (i = 0; i < N; i++) send(t[i]); }',
    'uint16_t palette[] = { 0xF800, 0x07E0 };\nvoid init(void) { send(0x051E); send(0xA101); }',
    'lcd_write(0x051E); lcd_fill(0xF800); sensor_write(5, 0x10); Wire.write(4, 0x20); lcd_write(0xA101);',
    'u16 power[] = { 0x051E };\nu16 gamma[] = { 0xA101 };',
    'u16 init[] = { 0x051E }, gamma[] = { 0xA101 };\nvoid run(u16 *t) { while (*t) send(*t++); }',
    'void lcd_init(void) { send(0x051E); }\nvoid lcd_on(void) { send(0xA101); }',
    'void prepare() { send(0x051E); }\nvoid disable() { send(0x055E); }\nvoid enable() { send(0xA101); }',
    'void gamma() { send(0xA101); }\nvoid init() { send(0x051E); gamma(); }',
    'void more(bool on) { if (on) send(0x055F); }\nvoid init() { more(false); send(0x051E); send(0xA101); }',
    'void init() { bool on = false; if (on) send(0x055F); send(0x051E); send(0xA101); }',
    'u16 t[] = { 0x051E };\nvoid init() { apply(t); send(0xA101); }',
    'ret = send(0x051E); if (!ret) ret = send(0xA101);',
    'return send(0x051E) || send(0xA101);',
    'send(0x051E); gpio_put(4, 0x00);\n#ifdef GAMMA\nsend(0xA101);\n#endif\n#if 0\nsend(0x0400);\n#endif',
    'u16 init[] = { 0x051E,\n#if CONFIG_GAMMA\n0xA101,\n#endif\n};',
    'send(0x051E);\n#endif\n#if CONFIG_GAMMA\nsend(0xA101); /* cut',
    'for (;;) { send(0x051E); send(0xA101); }',
    'for (auto word : { 0x051E, 0xA101 }) send(word);',
    'if __name__ == "__main__":\n    send(0x051E)\n    send(0xA101)',
    'lcd_write(0x051E); lcd_write_slow(0xA101);',
    'set(5, 0x1E); set(0x61, 1);',
    'spi_write_read(base, 0x051E, true); spi_write_read(base, htons(0xA101));',
    'const INIT: &[u16] = &[0x051E, 0xA101];',
    'std::vector<uint16_t> init{0x051E, 0xA101};',
    '{"init": [0x051E, 0xA101]}',
    'struct r init[] = { REG(5, 0x1E), REG(0x61, 1) };',
    'struct r init[] = { { 5, 0x1E, "power" }, { 0x61, 1, "gamma" } };',
    'write(addr, 0x051E); write(addr, 0xA101);',
    'write(0x051E, LCD_ADDR); write(0xA101, LCD_ADDR);',
    '{ cmd, 0x051E },\n{ cmd, 0xA101 }',
    'enum { cmd }; struct step init[] = { { cmd, 0x051E }, { cmd, 0xA101 } };',
    'lcd_write(0x051E); gamma_write(0xA101); rtc_write(0x0C01);',
    'a027_write(0x051E); auo_send(0x61, 0x01);',
  ])('%j', async (text) => {
    expect(await initWords(text, panel)).toEqual([0x051e, 0xa101]);
    expect(
      await initWords(save('init.txt', Buffer.from(`\ufeff${text}\r\n`, 'utf16le')), panel),
    ).toEqual([0x051e, 0xa101]);
  });

  it.each([
    ['051E 05G5', '"05G5" is not a word'],
    ['1055F', 'does not fit the panel’s 16-bit word'],
    ['R5=100', '7 address bits and 8 data bits'],
    ['R128=0', '7 address bits and 8 data bits'],
    ['STB=1', 'is not a word'],
    ['0x05 0x5F', 'single bytes'],
    ['{ 0x05, 0x1E, 0x05, 0x5F }', 'neither a whole word'],
    ['write(REG_POWER, 0x5F)', 'REG_POWER is not defined'],
    ['gpio_set(5, 1)', 'no word'],
    ['{ 5, 1 }', 'no number in hex'],
    ['write(REG_X, 0x0100)', 'REG_X is not defined'],
    ['write(addr, 0x005F)', 'addr is not defined'],
    ['u16 init[] = { mode, 0x051E };', 'mode is not defined'],
    ['{ cmd, 0x051E }, { pause, 0x0100 }', 'cmd is not defined'],
    ['write(0x5F)', 'neither a whole word'],
    ['write(0x0500 | STB)', 'STB is not defined'],
    ['if (wide) send(0x055F); else send(0x051E);', 'depends on wide'],
    ['if (wide) { send(0x055F); return; } send(0x051E);', 'depends on wide'],
    ['wide ? send(0x055F) : send(0x051E);', 'depends on what stands before'],
    ['switch (mode) { case A: send(0x055F); break; case B: send(0x051E); }', 'depends on mode'],
    ['#if CONFIG_A\nsend(0x055F);\n#else\nsend(0x051E);\n#endif', 'depends on CONFIG_A'],
    ['for (i = 0; i < n; i++) send(0x055F);', 'cannot be counted'],
    ['u16 init[] = { 0x051E, mode, 0xA101 };', 'mode is not defined'],
    ['send(0x051E); send(mode);', 'mode is not defined'],
    ['u16 pal[] = { 0x0401, 0x0718 }, ntsc[] = { 0x0402, 0x0715 };', 'holds 2 init sequences'],
    ['gpio_put(4, 0x00); lcd_fill(0xF800);', 'no word'],
    ['#if 0\nsend(0x055F);\n#endif', 'no word'],
    ['write(0x051E); write(LCD_ON);', 'LCD_ON is not defined'],
    ['// nothing', 'no word'],
    ['missing/init.txt', 'does not exist'],
  ])('refuses %j', async (text, message) => {
    const error: unknown = await initWords(text, panel).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect((error as InputError).problem).toContain(message);
  });

  it('takes no other call and no dead code for a write, and names them', async () => {
    const code =
      'void start(void) {\n pin_put(4, 0x00);\n#if 0\n send(0x0400);\n#endif\n send(0x051E);\n}';
    const init = await loadWholeInit(save('start.c', code), panel);
    expect(wordsOf(init)).toEqual([0x051e]);
    expect(remarksOn(init)).toEqual([
      'Passed over in start.c: pin_put() on line 2; code that #if turns off on line 4.',
    ]);
  });

  it('says what it joined and took for granted, and lets the user decide otherwise', async () => {
    const code = 'void reset() { send(0x051E); }\nvoid on() { mdelay(5); if (wide) send(0xA101); }';
    const path = save('two.c', code);
    const init = await loadWholeInit(path, panel);
    expect(init.steps).toMatchObject([{ word: 0x051e }, { ms: 5 }, { word: 0xa101 }]);
    expect(remarksOn(init)).toEqual([
      expect.stringContaining('Taken to be sent in turn: reset, on.'),
      expect.stringContaining('the writes under "if" on line 2.'),
    ]);
    expect(await initWords(`${path}:reset`)).toEqual([0x051e]);
    expect(wordsOf(await loadWholeInit(path, panel, { define: ['wide=0'] }))).toEqual([0x051e]);
  });

  it('says which names it took for no register, and for a second writer', async () => {
    const code = 'lcd_write(addr, 0x051E); gamma_write(addr, 0xA101);';
    expect(remarksOn(await loadWholeInit(code, panel))).toEqual([
      'Taken by their names to write to this panel: lcd_write(), gamma_write().',
      'Taken to be no part of the words beside it: addr.',
    ]);
  });

  it('reads the lines of a long fragment in order', async () => {
    const code = `a() { send(0x051E); }\n${' '.repeat(1e6)}\nb() { send(0xA101); }`;
    expect(await initWords(save('long.c', code))).toEqual([0x051e, 0xa101]);
  });

  it('names the line of a file', async () => {
    await expect(
      initWords(save('typo.txt', '051E\n/* two\nlines */\n05G5\n'), panel),
    ).rejects.toThrow('typo.txt line 4: "05G5"');
  });
});

describe('words from an earlier capture', () => {
  async function captured(board: Board): Promise<string> {
    await simulate(board, { sampleRateHz: 50e6 }).writeSr(join(folder, 'init.sr'));
    return join(folder, 'init.sr');
  }

  it('are the writes that the panel accepted', async () => {
    const serial = [0x051e, { word: 1, bits: 15 }, 0x4500, { word: 0x0750ff, bits: 24 }];
    expect(await initWords(await captured({ serial }), panel)).toEqual([0x051e, 0x0750]);
  });

  it('begin after the last hardware reset', async () => {
    const board = {
      serial: [0x0887, { word: 0x0001, at: 90_000 }],
      reset: { ns: 20_000, atNs: 50_000 },
    };
    expect(await initWords(await captured(board), await loadPanel('a090vw01'))).toEqual([0x0001]);
  });

  it('are refused when there are none, or they are in doubt', async () => {
    await expect(initWords(await captured({ serial: [0x4500] }), panel)).rejects.toThrow(
      'holds no write',
    );
    await expect(
      initWords(await captured({ serial: [{ word: 0x0750, sdaSetupNs: 1 }] }), panel),
    ).rejects.toThrow('cannot be read for sure');
  });
});
