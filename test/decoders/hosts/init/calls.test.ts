import { describe, expect, it } from 'vitest';
import { read } from './reading.ts';

const init = (body: string, before = '') =>
  `${before}void lcd_init(dev_t *dev, int mode) {\n${body}\n}`;

it.each([
  ['a flag for D/C', 'lcd_write(CMD, 0x3A); lcd_write(0x55, LCD_DATA);', '3A:55'],
  ['a count among the values', 'lcd_cmd(0x3A, 1, 0x55); lcd_cmd(0x37, 2, 0, 9);', '3A:55 37:00:09'],
  ['a variable’s address', 'uint8_t v = 0x40; v |= 8; sendCommand(0x36, &v, 1);', '36:48'],
  ['a length before the buffer', 'lcd_cmd(dev, 0x37, 2, (uint8_t[]){ 0, 9, 7 });', '37:00:09'],
  ['a string', 'lcd_cmd(0x37, "\\x00\\x09", 2);', '37:00:09'],
  [
    'a register and its data',
    'LCD_WR_REG(0x36); LCD_WR_DATA8(0x60); write_reg(dev, 0x3A, 5);',
    '36:60 3A:05',
  ],
  [
    'a counted loop',
    'uint8_t g[] = { 7, 9 }; cmd(0x37); for (int i = 0; i < sizeof(g); i++) data(g[i]);',
    '37:07:09',
  ],
  [
    'a settled switch',
    'int r = 1; switch (r) { case 0: cmd(0x20); break; case 1: cmd(0x21); case 2: cmd(0x13); break; default: cmd(0x28); }',
    '21 13',
  ],
  ['an early return', 'cmd(0x11); return; cmd(0x29);', '11'],
  [
    'delays in other units',
    'cmd(0x11); udelay(500); delayMicroseconds(1500); HAL_Delay(3); cmd(0x29);',
    '11 5ms 29',
  ],
  ['a second name for data', 'X_WriteCommand(0x3A); X_WriteSmallData(0x55);', '3A:55'],
  ['a handle that a call gives', 'struct board *b = board_of(dev); write_cmd(b, 0x11);', '11'],
  ['a name hidden in a block', 'u8 v = 1; { u8 v = 2; } cmd(0x36, v);', '36:01'],
  ['parameters that are all zero', 'X_WRITE(dev, 0x36, 0); X_WRITE(dev, 0x35, 0);', '36:00 35:00'],
  ['checked results', 'if (cmd(0x11) < 0) return; ret = cmd(0x29); if (ret) return;', '11 29'],
])('reads %s', (_, body, steps) => {
  expect(read(init(body))).toMatchObject({ steps, open: '' });
});

describe('a driver’s own functions and macros', () => {
  it('are taken by their names where those say what they send', () => {
    const before = `void write_cmd(uint8_t c) { DC(0); SPI_SendData(SPI1, c); }
      #define LCD_DATA(x) do { DC(1); spi_write(x); } while (0)\n`;
    expect(read(init('write_cmd(0x3A); LCD_DATA(0x55);', before)).steps).toBe('3A:55');
  });

  it('are followed otherwise, and pixels are passed over', () => {
    const before = `void lcd_write(int a, int b) { cmd(0x37); data(a); data(b); }
      void wipe(void) { cmd(0x2C); for (int i = 0; i < 240 * 320; i++) data(0); }\n`;
    expect(read(init('lcd_write(0, 9); wipe(); cmd(0x29);', before))).toMatchObject({
      steps: '37:00:09 2C 29',
      remarks: expect.stringContaining('pixels on line 2'),
    });
  });

  it('may call themselves', () => {
    expect(read(init('again();', 'void again() { cmd(0x11); again(); again(); }')).steps).toBe(
      '11',
    );
  });
});

it('takes no other call for a write, and names each with its line', () => {
  const { steps, remarks } = read(
    init(`gpio_write(5, 0x10); lcd_cmd(0x11);
      touch_write_cmd(0x80); lcd_read_reg(0x04); sensor_write_reg(0x20, 1);
      lcd_write_pixel(1, 2, 3); Serial.write(0x29); lcd_cmd(0x29);`),
  );
  expect(steps).toBe('11 29');
  expect(remarks).toMatch(
    /gpio_write\(\) on line 2; .*sensor_write_reg\(\) on line 3; .*write\(\) on line 4/,
  );
});

it.each([
  ['under a condition', 'if (mode) cmd(0x21);', 'depends on mode'],
  ['with data under a condition', 'cmd(0x36); if (dev->bgr) data(8); else data(0);', 'dev.bgr'],
  ['in a conditional expression', 'mode ? cmd(0x21) : cmd(0x20);', 'what stands before "?"'],
  ['under an undecided #if', '\n#if CONFIG_IPS\ncmd(0x21);\n#endif\n', 'CONFIG_IPS'],
  [
    'with a value from a switch',
    'u8 v = 0; switch (mode) { case 1: v = 0x60; } cmd(0x36, v);',
    'v is set under',
  ],
  ['with a value read back', 'u8 v = 0; probe(&v); cmd(0x36, v);', 'v is changed'],
  ['with an opcode from elsewhere', 'lcd_cmd(kPowerControl, 0x11);', 'kPowerControl'],
  ['with data from elsewhere', 'cmd(0x36); data(X1234_MODE_16bit);', 'X1234_MODE_16bit'],
  [
    'from a buffer that was refilled',
    'u8 b[] = { 1 }; memset(b, 0, 1); cmd(0x36, b, 1);',
    'b is changed',
  ],
  ['with an unknown opcode', 'lcd_cmd(mode, 0x11);', 'mode is a parameter'],
  [
    'from an array of unknown size',
    'cmd(0xE0); for (i = 0; i < ARRAY_SIZE(dev->g); i++) data(0);',
    'this loop',
  ],
  ['in an open loop', 'cmd(0xE0); while (more()) data(1);', 'this loop'],
  ['with a value that is no byte', 'cmd(0x36); data(0x160);', 'does not fit a byte'],
  ['in a table from elsewhere', 'bus->batchOperation(panel_init_ops, 20);', 'not in this file'],
])('leaves out a write %s', (_, body, reason) => {
  expect(read(init(`cmd(0x11); ${body} cmd(0x29);`))).toMatchObject({
    steps: '11 29',
    open: expect.stringContaining(reason),
  });
});

it.each([
  'DC(0); spi_write(0x3A); DC(1); spi_write(0x55);',
  'spi_write(0, 0x3A); spi_write(1, 0x55);',
  'uint8_t b[] = { 0x3A, 0x55 }; HAL_SPI_Transmit(&spi, b, 2, 100);',
])('does not guess D/C in %s', (body) => {
  expect(read(init(body))).toMatchObject({
    steps: '',
    open: expect.stringContaining('a command or data'),
  });
});

it('settles conditions and values with --define', () => {
  const text = init('u8 v = 0; if (mode == 2) v = 0x60; cmd(0x36, v); if (dev->ips) cmd(0x21);');
  expect(read(text, { defines: { mode: 2, 'dev.ips': 1 } })).toMatchObject({
    steps: '36:60 21',
    open: '',
  });
});

it('knows when a delay is missing', () => {
  expect(read(init('cmd(0x11); delay(WAKE_MS); cmd(0x29);'))).toMatchObject({
    steps: '11 29',
    remarks: expect.stringContaining('a delay of WAKE_MS on line 2'),
    hasAllDelays: false,
  });
});

it('prefers a table to a function that hangs on its settings', () => {
  const table = 'rows[] = { {0x36, {0}, 1, 0}, {0x3A, {5}, 1, 0}, {0x29, {0}, 0, 0} };\n';
  expect(read(init('cmd(0x11); cmd(0x36, dev->madctl);', table))).toMatchObject({
    steps: '36:00 3A:05 29',
    remarks: expect.stringContaining('the writes of lcd_init on line 2'),
  });
});

it('takes a table from a header', () => {
  const header = 'const uint8_t ops[] = { WRITE_COMMAND_8, 0x11 };';
  expect(read(init('bus->batchOperation(ops, sizeof(ops)); cmd(0x29);'), { header }).steps).toBe(
    '11 29',
  );
});

it('takes a class’s constant for the opcode, and not for a handle', () => {
  const text =
    'class P:\n  POWER = const(0xC0)\n  def init(self):\n    self.write_cmd(self.POWER, 0x23)';
  expect(read(text).steps).toBe('C0:23');
});

it('does not follow drawing', () => {
  const fill = 'void lcd_fill(int c) { cmd(0x2A); data(WIDTH); }\n';
  expect(read(init('cmd(0x29); lcd_fill(0);', fill))).toMatchObject({ steps: '29', open: '' });
});

it('does not trust a variable that a helper may have changed', () => {
  const before = 'int turn; void rotate() { turn = 0x60; }\n';
  expect(read(init('turn = 8; rotate(); cmd(0x36, turn);', before)).open).toContain(
    'turn is changed',
  );
});

it('names the statements that it does not follow', () => {
  const { steps, remarks } = read(
    init('cmd(0x11); if (mode) return;\nLCD_CMD = 0x13;\ngoto end; cmd(0x21);'),
  );
  expect(steps).toBe('11');
  expect(remarks).toMatch(/a way out .* line 2; a store to LCD_CMD on line 3; .*goto on line 4/);
});

describe('what would otherwise be misread in silence', () => {
  const init = (body: string, rest = '') => read(`${rest}\nvoid init() { cmd(0x11); ${body} }`);

  it.each([
    ['u8 m = 0, n; n = m = 8; cmd(0x36, m);', 'm is changed'],
    ['u8 m = 0; if (m |= 8) {} cmd(0x36, m);', 'm is changed'],
    ['u8 m = 0; u8 *p = &m; *p = 8; cmd(0x36, m);', 'm is changed'],
    ['cmd(0xE0); for (i = 0; i < 4; i++) { data(i); i++; }', 'cannot be counted'],
    ['switch (1) { case 1: if (x) break; cmd(0x21); }', 'depends on x'],
    ['if constexpr (IPS) { cmd(0x21); }', 'depends on IPS'],
    ['auto later = [&]() { cmd(0x10); };', 'lambda'],
    ['ips and cmd(0x21);', 'before "and"'],
    ['u8 b[4] = { 1, 2 }; cmd(0x2A, b, sizeof(b));', 'the length is 4'],
    ['cmd(0x2A, window, sizeof(window));', 'the length is 4'],
  ])('%s is left open', (body, reason) => {
    expect(init(body, 'uint16_t window[] = { 0, 239 };')).toMatchObject({
      steps: '11',
      open: expect.stringContaining(reason),
    });
  });

  it.each([
    ['switch (1) { case 1: if (x) break; } cmd(0x29);', '11 29'],
    ['ret = ({ cmd(0x29); 0; });', '11 29'],
    [
      'int g[] = { 1, 2 }; cmd(0xE0); for (i = 0; i < sizeof(g) / sizeof(g[0]); i++) data(g[i]);',
      '11 E0:01:02',
    ],
    ['cmd(0x2A); wr_data(0); wr_data(319);', '11 2A:00:00:01:3F'],
  ])('%s is %s', (body, steps) => {
    const helper = 'void wr_data(u16 x) { bus(x >> 8); bus(x); }';
    expect(init(body, helper)).toMatchObject({ steps, open: '' });
  });

  it.each([
    ['vTaskDelay(12);', 'a delay in ticks'],
    ['ATOMIC(x) { cmd(0x29); }', 'the block of ATOMIC()'],
  ])('%s is named', (body, remark) => {
    expect(init(body)).toMatchObject({ steps: '11', remarks: expect.stringContaining(remark) });
  });
});
