import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, type TestContext } from 'vitest';
import { analyze } from '../../decoders/analyze.ts';
import type { Frame, Image } from '../../decoders/model/frame.ts';
import { requireTool, scratchFolder } from '../environment.ts';
import { difference, keepIn, messagesWith, statusesOf } from './analyze-board.ts';
import { A027DN02 } from './cropped.ts';

const BENCH = fileURLToPath(new URL('../board/ups051-host.v', import.meta.url));
const folder = scratchFolder();

/** What the test bench draws: red across, green down, and blue squares. */
const PICTURE: Image = {
  width: 320,
  height: 32,
  rgb: Uint8Array.from({ length: 320 * 32 * 3 }, (_, dot) => {
    const [x, y] = [Math.floor(dot / 3) % 320, Math.floor(dot / 960)];
    return [32 + (x >> 1), 8 + y, (x ^ y) & 16 ? 200 : 40][dot % 3];
  }),
};

/** Simulates the test bench, and checks that its trace decodes to the picture and the words. */
async function analyzeBench(context: TestContext, clockToOutNs: number) {
  const options = { cwd: folder, stdio: 'pipe' } as const;
  execFileSync(
    requireTool(context, 'iverilog'),
    [`-Ptb.CLOCK_TO_OUT=${clockToOutNs}`, '-o', 'host', BENCH],
    options,
  );
  execFileSync(requireTool(context, 'vvp'), ['host'], options);

  const frames: Frame[] = [];
  const report = await analyze(join(folder, 'host.vcd'), {
    panel: A027DN02,
    onFrame: keepIn(frames),
  });
  expect(frames.map((frame) => difference(frame, PICTURE))).toEqual([0]);
  expect(report.commands.map(({ word }) => word)).toEqual([0x051e, 0x055e, 0x040b, 0x055f]);
  expect(report.video.at(-1)).toMatchObject({
    mode: 'ups051',
    clocksPerLine: 1040,
    linesPerField: 54,
    hBackPorch: 70,
    vBackPorch: 21,
  });
  return report;
}

describe('a Verilog host simulated by Icarus', () => {
  it('decodes without delays, and skips setup and hold', async (context) => {
    const report = await analyzeBench(context, 0);
    expect(messagesWith(report, 'fail')).toEqual([]);
    expect(new Set(statusesOf(report, 'data.hold'))).toEqual(new Set(['skipped']));
  });

  it('passes with 9 ns from clock to output', async (context) => {
    const report = await analyzeBench(context, 9);
    expect(report.verdict).toBe('pass');
    expect(report.checks.find(({ id }) => id === 'data.hold')?.worst).toEqual({
      value: 9,
      low: 9,
      high: 9,
    });
  });

  it('fails hold, and nothing else, with 2.5 ns', async (context) => {
    const { checks } = await analyzeBench(context, 2.5);
    const failed = checks.filter(({ status }) => status === 'fail').map(({ id }) => id);
    expect(failed.sort()).toEqual(['data.hold', 'hsync.hold', 'vsync.hold']);
  });
});
