/** Controllers on other people's benches. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import { requireOutsideCapture, requireTool } from '../../environment.ts';

describe('real captures, with no options', () => {
  it('of an ST7735 agree with sigrok-cli', async (context) => {
    const path = requireOutsideCapture(context, 'corpus/sigrok-dumps/st7735.sr');
    const { commands, frames, checks, commandBus } = await analyze(path);
    expect([commands.length, frames.map(({ width, height }) => [width, height])]).toEqual([
      25,
      [[128, 128]],
    ]);
    expect(checks.filter(({ status }) => status === 'fail' || status === 'warn')).toEqual([]);
    expect(commandBus?.fits).toEqual(['st7735']);
    const args = ['-i', path, '-P', 'spi:clk=SCLK:mosi=MOSI:cs=CS', '-A', 'spi=mosi-data'];
    const output = execFileSync(requireTool(context, 'sigrok-cli'), args, { encoding: 'utf8' });
    expect(
      commands.flatMap(({ opcode, parameters, pixels = 0 }) => [
        opcode,
        ...(parameters ?? Array(2 * pixels).fill(0)),
      ]),
    ).toEqual([...output.matchAll(/: (\w+)$/gm)].map(([, byte]) => parseInt(byte, 16)));
  });

  it('of an ST7701S agree with their author’s table', async (context) => {
    const table = readFileSync(
      requireOutsideCapture(context, 'corpus/st7701s-init-decoded.csv'),
      'utf8',
    );
    const { commands, commandBus } = await analyze(
      requireOutsideCapture(context, 'corpus/st7701s-init.dsl'),
    );
    expect(
      commands.flatMap(({ opcode, parameters = [] }) => [
        opcode,
        ...parameters.map((byte) => 0x100 | byte),
      ]),
    ).toEqual([...table.matchAll(/\.00,([01][\dA-F]{2})/g)].map(([, word]) => parseInt(word, 16)));
    expect(commandBus?.fits).toEqual(['st7701s']);
  });

  it.for([
    ['ssd1306-spi.sr', null, 'Measured, but not judged: give --panel for a datasheet.'],
    ['r0ket_nokia_1200_short.sr', undefined, 'Measured, but not judged'],
    ['tca6408a.sr', undefined, 'The bus is I²C'],
  ] as const)('do not take %s for DCS', async ([file, protocol, summary], context) => {
    const report = await analyze(requireOutsideCapture(context, `corpus/sigrok-dumps/${file}`));
    expect([report.commandBus?.protocol, report.frames]).toEqual([protocol, []]);
    expect(report.summary).toContain(summary);
  });
});

it.for([
  ['sigrok-dumps/st7735.sr', 'st7735'],
  ['st7701s-init.dsl', 'st7701s'],
])('the real %s has no fault against the %s', async ([name, panel], context) => {
  const { checks } = await analyze(requireOutsideCapture(context, `corpus/${name}`), { panel });
  expect(checks.filter(({ status }) => status === 'fail' || status === 'warn')).toEqual([]);
});
