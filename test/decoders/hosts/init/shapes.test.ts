import { describe, expect, it } from 'vitest';
import { readMipiDbiFirmware } from '../../../../decoders/hosts/init/shapes/mipi-dbi.ts';
import { EXAMPLES, EXPECTED } from './examples.ts';
import { read, spelled, target } from './reading.ts';

it.each(Object.entries(EXAMPLES))('reads %s', (_, text) => {
  expect(read(text)).toMatchObject({ steps: EXPECTED, open: '', hasAllDelays: true });
});

describe('typed commands', () => {
  it('are parted by their parameter counts only where nothing else parts them', () => {
    const { steps, remarks } = read('0x36 0x60 0x3A 0x55 0x29');
    expect([steps, remarks]).toEqual(['36:60 3A:55 29', expect.stringContaining('parted')]);
    expect(read('36 60 29; 11').steps).toBe('36:60:29 11');
    expect(read('36 60 00').steps).toBe('36:60:00');
    expect(read('2A 00, 00, 00, EF').steps).toBe('2A:00:00:00:EF');
  });

  it.each(['3A55', '3A 5G', 'SLPOTU'])('refuses %s', (text) => {
    expect(read(text)).toMatchObject({
      steps: '',
      open: expect.stringContaining('neither a byte'),
    });
  });
});

describe('tables of records', () => {
  it('take a delay of 255 as 500 ms', () => {
    expect(read('init[] = { 1, 0x01, 0x80, 255 };').steps).toBe('01 500ms');
  });

  it('take standard names and the delay flag without their header, and say so', () => {
    const { steps, remarks } = read('init[] = { 1, X_COLMOD, 1 + X_CMD_DELAY, 0x55, 10 };');
    expect(steps).toBe('3A:55 10ms');
    expect(remarks).toMatch(/taken as 0x80[^]*X_COLMOD as 0x3A/);
  });

  it('take a header’s value over the name', () => {
    const header = '#define X_COLMOD 0x3B';
    expect(read('init[] = { 1, X_COLMOD, 1, 0x55 };', { header }).steps).toBe('3B:55');
  });

  it('leave out a command with an unknown name, and give the line where it is used', () => {
    const text = '#define MODE (ORDER | 0x60)\ninit[] = { 3,\n0x11, 0,\n0x36, 1, MODE,\n0x29, 0 };';
    expect(read(text)).toMatchObject({
      steps: '11 29',
      open: '4: ORDER is not defined in this file',
    });
    expect(read(text, { defines: { ORDER: 8 } }).steps).toBe('11 36:68 29');
  });

  it('do not take the next opcode for a delay where the flag has no byte', () => {
    const found = read('initcmd[] = { 0x3A, 1, 0x55, 0x11, 0x80, 0x29, 0x80, 0x00 };');
    expect(found).toMatchObject({ steps: '3A:55 11 29', hasAllDelays: false });
  });

  it('trust the count, as the driver does', () => {
    const table = (count: number) =>
      `init[] = { ${count}, 0x11, 0, 0x3A, 1, 0x55, 0x21, 0,\n0x29, 0 };`;
    expect(read(table(3))).toMatchObject({
      steps: '11 3A:55 21',
      remarks: expect.stringContaining('beyond the table’s count of 3 on line 2'),
    });
    expect(read(table(5)).open).toContain('the count is 5, but 4 commands follow');
  });

  it('give nothing when a length is wrong', () => {
    const found = read('init[] = { 0x3A, 2, 0x55, 0x36, 1, 0x60, 0x29, 0 };');
    expect(found).toMatchObject({ steps: '', open: expect.stringContaining('do not add up') });
  });

  it('give nothing under an undecided #if', () => {
    const text = 'init[] = { 0x11, 0,\n#if CONFIG_IPS\n0x21, 0,\n#endif\n0x29, 0 };';
    expect(read(text)).toMatchObject({ steps: '', open: expect.stringContaining('CONFIG_IPS') });
    expect(read(text, { defines: { CONFIG_IPS: 1 } }).steps).toBe('11 21 29');
  });

  it('are not found in a font or a gamma curve', () => {
    const text =
      'uint8_t font[] = { 0, 0, 0, 0, 0x11, 0, 0x7F, 1, 0x40 }, gamma[] = { 0xD0, 1, 4 };';
    expect(() => read(text)).toThrow('There is no command');
  });
});

describe('Arduino_GFX', () => {
  it('gives bytes to the last command, as the driver does when a line is lost', () => {
    const text = 't[] = { WRITE_C8_D8, 0x3A, 0x55, WRITE_BYTES, 2, 0x77, 0x01 };';
    expect(read(text).steps).toBe('3A:55:77:01');
  });

  it.each([
    ['WRITE_COMMAND_8, 0xB2, WRITE_BYTES, 3, 1, 2', 'not followed by as many'],
    ['WRITE_C16_D16, 0xC3, 0, 0, 1', '16-bit command'],
  ])('leaves out %s', (operations, reason) => {
    const found = read(`t[] = { ${operations}, WRITE_COMMAND_8, 0x29 };`);
    expect(found).toMatchObject({ steps: '29', open: expect.stringContaining(reason) });
  });
});

describe('rows', () => {
  it('may flag a delay and the end in their count', () => {
    const text =
      'init[] = { {0x36, {0x60}, 1}, {0x11, {0}, 0x80}, {0, {0}, 0xff}, {0x28, {0}, 0} };';
    expect(read(text)).toMatchObject({ steps: '36:60 11', hasAllDelays: false });
  });

  it('may have the count first, and delays as rows', () => {
    const text = 'init[] = { {0x11, 0, {}}, {FLAG_DELAY, 120, {}}, {0x3A, 1, {0x55}} };';
    expect(read(text).steps).toBe('11 120ms 3A:55');
  });

  it('may be pasted alone', () => {
    expect(read('{0x3A, (uint8_t []){0x55}, 1, 10}').steps).toBe('3A:55 10ms');
  });

  it('are left out one by one', () => {
    const found =
      read(`init[] = { {0x2A, (uint8_t[]){0, 0}, 4, 0}, {0x11, {0}, 0, 0}, {0x13, {0}, 0, 0},
      #if CONFIG_IPS
      {0x21, {0}, 0, 0},
      #endif
      {0x29, {0}, 0, 0} };`);
    expect(found.steps).toBe('11 13 29');
    expect(found.open).toMatch(/^1: the length is 4, but the list has 2\n2: .*CONFIG_IPS/);
  });
});

describe('panel-mipi-dbi', () => {
  const firmware = (...bytes: number[]) =>
    target.kind === 'commands'
      ? readMipiDbiFirmware(
          'panel.bin',
          Buffer.from([...Buffer.from('MIPI DBI'), ...Array(7).fill(0), ...bytes]),
          target,
        )
      : expect.unreachable();

  it('is read as firmware', () => {
    expect(spelled(firmware(1, 0x11, 0, 0, 1, 120, 0x3a, 1, 0x55))).toBe('11 120ms 3A:55');
    expect(() => firmware(1, 0x11, 0, 0x2a, 4, 0)).toThrow('ends inside the command at byte 18');
    expect(() => firmware(2, 0x11, 0)).toThrow('not version 1');
  });

  it('is held to its own limits', () => {
    const { steps, open } = read('command 0x11\ndelay 500\ncommand 0x3A 55h\ncomand 0x29');
    expect(steps).toBe('11');
    expect(open).toMatch(/^2: "500" .*\n3: "55h" .*\n4: "comand 0x29"/);
  });
});

it('does not make up ESPHome’s built-in table', () => {
  expect(read('init_sequence:\n  - 1\n  - [0x3A, 0x60]')).toMatchObject({
    steps: '3A:60',
    open: expect.stringContaining('2: 1 stands for a table inside ESPHome'),
  });
});

describe('several sequences', () => {
  const TABLES = `static const uint8_t first[] = { 3, 0x01, 0, 0x11, 0, 0x13, 0 },
    cmd2[] = { 1, 0x21, 0 },
    cmd3[] = { 1, 0x29, 0 };`;

  it('are listed, and chosen by name or line', () => {
    expect(() => read(TABLES)).toThrow(
      /first \(line 1, 3 writes\), cmd2 \(line 2, 1 write\), cmd3/,
    );
    expect(read(TABLES, { names: ['first', '3'] })).toMatchObject({
      steps: '01 11 13 29',
      remarks: expect.stringContaining('the writes of cmd2 on line 2'),
    });
    expect(() => read(TABLES, { names: ['last'] })).toThrow('no table or function named "last"');
  });

  it('are joined by the function that sends them', () => {
    const text = `${TABLES} void begin() { displayInit(first); displayInit(cmd2); displayInit(cmd3); }`;
    expect(read(text).steps).toBe('01 11 13 21 29');
  });

  it('are chosen among the branches of an #if', () => {
    const text = '#if CONFIG_A\ninit[] = { 1, 0x20, 0 };\n#else\ninit[] = { 1, 0x21, 0 };\n#endif';
    expect(() => read(text)).toThrow('lcd:2');
    expect(read(text, { names: ['4'] }).steps).toBe('21');
    expect(read(text, { defines: { CONFIG_A: 1 } }).steps).toBe('20');
  });

  it('are kept apart where Python sums calls', () => {
    const text = 'A_INIT = (cmd(0x11) + cmd(0x20))\nB_INIT = (cmd(0x11) + cmd(0x21))';
    expect(read(text, { names: ['B_INIT'] }).steps).toBe('11 21');
  });

  it('say which names were taken as undefined when all are turned off', () => {
    expect(() => read('#ifdef WIDE\nwritecommand(0x11);\n#endif')).toThrow(/no command[^]*WIDE/);
  });
});
