import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { renderInit } from '../../cli/reports/captured-init.ts';
import type { Command, Report } from '../../decoders/report/report.ts';
import { simulate } from '../board/index.ts';
import { read, spelled } from '../decoders/hosts/init/reading.ts';
import { scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const folder = scratchFolder();
const FORMATS = ['c', 'mipi-dbi', 'esphome'] as const;

function save(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** A 4-line host at 10 kHz, so slow that its commands take milliseconds. A number is a pause in ms. */
function capture(name: string, script: (number | number[])[]): string {
  const lines = ['$timescale 1us $end'];
  for (const pin of ['CS', 'SCL', 'MOSI', 'DC']) lines.push(`$var wire 1 ${pin} ${pin} $end`);
  lines.push('$enddefinitions $end', '#0 1CS 0SCL 0MOSI 1DC');
  let us = 0;
  for (const entry of script) {
    if (typeof entry === 'number') {
      us += entry * 1000;
      continue;
    }
    lines.push(`#${(us += 20)} 0CS`);
    entry.forEach((byte, index) => {
      for (let bit = 7; bit >= 0; bit--) {
        lines.push(`#${(us += 20)} ${(byte >> bit) & 1}MOSI ${index > 0 ? 1 : 0}DC`);
        lines.push(`#${(us += 30)} 1SCL`, `#${(us += 50)} 0SCL`);
      }
    });
    lines.push(`#${(us += 20)} 1CS`);
  }
  return save(name, `${lines.join('\n')}\n#${us + 100_000}\n`);
}

const DRAW = [
  [0x2a, 0, 0, 0, 1],
  [0x2b, 0, 0, 0, 0],
  [0x2c, 0xf8, 0, 0x07, 0xe0],
];
const boot = capture('boot.vcd', [
  [0x01],
  150,
  [0x11],
  300,
  [0x3a, 0x55],
  [0x36, 0x60],
  [0x29],
  20,
  ...DRAW,
  [0x21],
]);
const BOOT = '01 150ms 11 300ms 3A:55 36:60 29';
const PANEL = ['--panel', 'st7789v'];

describe('from a capture', () => {
  it.each(['init.c', 'init.txt', 'init.yaml'])(
    '%s has its init, and the same from a saved report',
    async (name) => {
      const [path, again, saved] = [name, `again-${name}`, `${name}.json`].map((each) =>
        join(folder, each),
      );
      expect((await runCli(['analyze', boot, '--init-out', path, '--json', saved])).stderr).toBe(
        '',
      );
      await runCli(['report', saved, '--init-out', again]);
      const text = readFileSync(path, 'utf8');
      expect(read(text, { file: name })).toMatchObject({ steps: BOOT, open: '' });
      expect(text).toMatch(/1 command after the first picture, 3 commands of drawing/);
      expect(readFileSync(again, 'utf8')).toBe(text);
    },
  );

  it('takes its format from a flag, and refuses an ending that has none', async () => {
    const { stdout } = await runCli([
      'analyze',
      boot,
      '--init-out',
      '-',
      '--init-format',
      'mipi-dbi',
    ]);
    expect(stdout).toContain('command 0x11  # SLPOUT\ndelay 255\ndelay 45\n');
    const path = join(folder, 'init.bin');
    expect(await runCli(['analyze', boot, '--init-out', path])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('--init-format'),
    });
    expect(existsSync(path)).toBe(false);
  });

  it('says so where there is only drawing', async () => {
    const { code, stderr } = await runCli([
      'analyze',
      capture('draw.vcd', DRAW),
      ...PANEL,
      '--init-out',
      '-',
    ]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('holds no init: 3 commands of drawing'),
    ]);
  });

  it('gives the words that a panel took, in C only', async () => {
    const [path, out] = [join(folder, 'words.sr'), join(folder, 'words.c')];
    const serial = [0x051e, { word: 1, bits: 15 }, { word: 0x0750ff, bits: 24, at: 3e6 }];
    await simulate({ serial }, { sampleRateHz: 20e6 }).writeSr(path);
    const analyze = ['analyze', path, '--panel', 'a027dn02', '--init-out'];
    await runCli([...analyze, out]);
    const { stdout } = await runCli(['regs', '--panel', 'a027dn02', out, '--json', '-']);
    expect(spelled(JSON.parse(stdout).source)).toBe('51E 3ms 750');
    expect(readFileSync(out, 'utf8')).toContain('1 transfer that the panel ignored');
    expect((await runCli([...analyze, join(folder, 'words.yaml')])).stderr).toContain(
      'Write the init as C',
    );
  });
});

describe('from a report', () => {
  const reportOf = (script: [number, number[], number][], text = 'bench.sr') => {
    let timeNs = 0;
    const commands = script.map(([opcode, parameters, ms]): Partial<Command> => {
      const command = {
        timeNs,
        durationNs: 5e5,
        opcode,
        parameters,
        register: text,
        notes: [text],
      };
      timeNs += 5e5 + ms * 1e6;
      return { ...command, accepted: true, access: 'write' };
    });
    return { capture: { name: text }, panel: { name: text }, commands } as Report;
  };

  it('reads back the same, whatever its names hold', () => {
    const byte = fc.nat(255);
    const opcode = byte.filter((value) => ![0x00, 0x2c, 0x3c].includes(value));
    const script = fc.array(
      fc.tuple(opcode, fc.array(byte, { maxLength: 20 }), fc.oneof(fc.constant(0), fc.nat(900))),
      { minLength: 1 },
    );
    const pieces = [
      '*/',
      '/*',
      '\n',
      '\\',
      '??/',
      '"',
      '#if 0',
      'cmd(0x28);',
      'command 0x28',
      'init_sequence:',
      ' ',
      'x'.repeat(70),
      '\x1b',
      '\u2028',
    ];
    const name = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(''));
    fc.assert(
      fc.property(script, name, fc.constantFrom(...FORMATS), (entries, text, format) => {
        const steps = entries.flatMap(([code, parameters, ms], i) => [
          { kind: 'command' as const, opcode: code, parameters },
          ...(ms > 0 && i < entries.length - 1 ? [{ kind: 'delay' as const, ms }] : []),
        ]);
        const written = renderInit(reportOf(entries, text), format);
        expect(written).not.toContain('\x1b');
        expect(read(written)).toMatchObject({ steps: spelled({ steps }), open: '' });
      }),
      { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
    );
  });

  it('names what a format cannot express', () => {
    const report = reportOf([
      [0x00, [5], 0],
      [0x2d, Array(256).fill(1), 60_000],
      [0x29, [], 0],
    ]);
    const text = renderInit(report, 'mipi-dbi');
    expect(read(text).steps).toBe('10200ms 29');
    expect(text).toMatch(/0x00 with 1 parameter[^]*60000 ms[^]*0x2D with 256 parameters/);
    expect(read(renderInit(report, 'c')).steps).toMatch(/^00:05 2D(:01){256} 60000ms 29$/);
  });
});

describe('regs on a controller', () => {
  const regs = (...args: string[]) => runCli(['regs', ...PANEL, ...args]);

  it('takes each quoted argument as a command, and names its fields', async () => {
    const { code, stdout } = await regs('SLPOUT', '36 08', '29');
    expect([code, stdout]).toEqual([0, expect.stringMatching(/MADCTL[^]*\*BGR[^]*DISPON/)]);
  });

  it('judges waits only where the delays are given', async () => {
    expect((await regs('11; delay 2; 29')).stdout).toContain('dcs.wait');
    expect((await regs('11; delay 5; 29')).stdout).not.toContain('dcs.wait');
    expect((await regs('11; 29')).stdout).toContain('The waits are not judged');
  });

  const driver = save(
    'driver.c',
    'void a_init() { cmd(0x11); cmd(0x36, TURN); }\nvoid b_init() { cmd(0x29); }',
  );

  it('lists the rest of a source with an open value, writes nothing, and exits 2', async () => {
    const out = join(folder, 'open.c');
    expect(await regs(`${driver}:a_init`, '--init-out', out)).toMatchObject({
      code: 2,
      stdout: expect.stringContaining('SLPOUT'),
      stderr: expect.stringMatching(/driver.c line 1: TURN is not defined[^]*--define TURN=VALUE/),
    });
    expect(existsSync(out)).toBe(false);
  });

  it('converts a source, and overwrites neither it nor its header', async () => {
    const header = save('turn.h', '#define TURN 0x60');
    const args = [`${driver}:a_init,b_init`, '--include', header, '--init-out'];
    expect(read((await regs(...args, '-', '--init-format', 'esphome')).stdout).steps).toBe(
      '11 36:60 29',
    );
    for (const input of [driver, header]) expect((await regs(...args, input)).code).toBe(2);
    expect(readFileSync(header, 'utf8')).toBe('#define TURN 0x60');
  });
});

it.each([
  ['typed commands', () => '11; 3A 55; 36 60; 29'],
  ['a source', () => save('supplied.c', 'init[] = { 2, 0x3A, 1, 0x55, 0x36, 1, 0x60 };')],
  ['an earlier capture', () => boot],
])('--init supplies a controller’s state from %s', async (_, init) => {
  const args = ['analyze', capture('late.vcd', DRAW), ...PANEL, '--init', init(), '--json', '-'];
  const { registers } = JSON.parse((await runCli(args)).stdout) as Report;
  expect(registers).toContainEqual(
    expect.objectContaining({ register: 'MADCTL', value: 0x60, basis: 'supplied' }),
  );
});
