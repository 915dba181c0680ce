import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, type TestContext } from 'vitest';
import { pulseViewSetup } from '../../cli/reports/pulseview-markers.ts';
import { simulate, UPS051 } from '../board/index.ts';
import { requireTool, scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const scratch = scratchFolder();
const at = (name: string) => join(scratch, name);
const PANEL = ['--panel', 'a027dn02'];

beforeAll(() =>
  simulate({
    video: { ...UPS051, linesPerField: 32, activeLines: 8 },
    serial: [0x051e, 0x055f],
    faults: [{ kind: 'setup', pins: ['d3'], ns: 5, lines: [25] }],
  }).writeSr(at('late.sr')),
);

/** Each channel's samples as a string of 0 and 1, read by sigrok-cli. */
function readBack(context: TestContext, path: string): Record<string, string> {
  const text = execFileSync(requireTool(context, 'sigrok-cli'), ['-i', path, '-O', 'bits:width=0']);
  const channels: Record<string, string> = {};
  for (const [, name, bits] of String(text).matchAll(/^(\S+):([01 ]+)$/gm)) {
    channels[name] = (channels[name] ?? '') + bits.replaceAll(' ', '');
  }
  return channels;
}

test('the marker rises with the late lane and falls with the latching edge', async (context) => {
  const argv = [at('late.sr'), ...PANEL, '--check', 'data.setup', '-o', at('cut.sr')];
  expect(await runCli(['cut', ...argv])).toMatchObject({ code: 0, stderr: '' });
  expect(statSync(at('cut.sr')).size).toBeLessThan(10_000);
  expect(readFileSync(at('cut.pvs'), 'utf8')).toContain('text="data.setup: D3"');

  const { D3, DCLK, '!data.setup': marker } = readBack(context, at('cut.sr'));
  const rise = marker.indexOf('1');
  const fall = marker.indexOf('0', rise);
  expect(D3[rise]).not.toBe(D3[rise - 1]);
  expect(DCLK.slice(fall - 1, fall + 1)).toBe('01');
});

test('a simulator’s trace of any width is sampled at a rate that loses nothing', async (context) => {
  const header = '$timescale 1ps $end\n$var wire 1 ! a $end\n$var wire 40 " bus [39:0] $end\n';
  const changes = `#0\n0!\nb0 "\n#9000\n1!\n#11000\n0!\nb1${'0'.repeat(39)} "\n#50000\n`;
  writeFileSync(at('sim.vcd'), `${header}$enddefinitions $end\n${changes}`);
  const argv = [at('sim.vcd'), '--at', '10ns', '--margin', '3ns', '-o', at('sim.sr')];
  expect((await runCli(['cut', ...argv])).stdout).toContain('1 GS/s');
  expect(readBack(context, at('sim.sr'))).toMatchObject({
    a: '0011000',
    'bus[39]': '0000111',
    'bus[38]': '0000000',
    '!here': '0001000',
  });
});

test('of more channels than PulseView opens, those with roles are kept first', async (context) => {
  const wires = ['100 " bus [99:0]', '1 ! dclk', '1 # hsync'].map(
    (wire) => `$var wire ${wire} $end\n`,
  );
  const changes = `#0 0! 1# b0 "\n#9 1! b1${'0'.repeat(60)} "\n#11 0#\n#50\n`;
  writeFileSync(
    at('wide.vcd'),
    `$timescale 1ns $end\n${wires.join('')}$enddefinitions $end\n${changes}`,
  );
  const { stdout } = await runCli([
    'cut',
    at('wide.vcd'),
    '--at',
    '10ns',
    '--margin',
    '3ns',
    '-o',
    at('wide.sr'),
  ]);
  expect(stdout).toContain('39 of 102 were left out');
  const channels = readBack(context, at('wide.sr'));
  expect(Object.keys(channels)).toHaveLength(64);
  expect(Object.keys(channels).slice(0, 3)).toEqual(['dclk', 'hsync', 'bus[0]']);
  expect(channels).toMatchObject({
    dclk: '0011111',
    hsync: '1111000',
    'bus[60]': '0011111',
    '!here': '0001000',
  });
});

test('a label is written in ASCII, with Qt’s escapes', () => {
  expect(pulseViewSetup([{ seconds: 0, text: '10 µs, ±1x' }])).toContain(
    String.raw`text="10 \xb5s, \xb1\x31x"`,
  );
});

test.each([
  [[...PANEL, '--check', 'h.period'], /status is pass[^]*data\.setup/],
  [['--at', '10s'], /nothing at 10 s/],
  [['--at', '1ms', '--check', 'data.setup'], /cannot be used with/],
])('%j is refused', async (argv, reason) => {
  const { code, stderr } = await runCli(['cut', at('late.sr'), ...argv, '-o', at('no.sr')]);
  expect(stderr).toMatch(reason);
  expect(code).toBe(2);
});

// As Boost 1.74 serializes them.
test.each([
  [0, '0 0 0 0 0 0 0 0 0 6'],
  [0.000000004, '40000000 0 0 0 0 0 -16 0 0 6'],
  [0.000002, '200 0 0 0 0 0 -8 0 0 6'],
  [0.0123456789, '1234567 89000000 0 0 0 0 -8 0 0 6'],
  [12.000000125, '12 12 50000000 0 0 0 0 0 0 6'],
])('a marker at %d s is written as PulseView reads it', (seconds, digits) => {
  expect(pulseViewSetup([{ seconds, text: 'a, "b"' }])).toContain(
    `time=22 serialization::archive 12 0 0 0 0 ${digits}\ntext="a, \\"b\\""`,
  );
});
