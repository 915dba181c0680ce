/** The format that a capture comes in makes no difference to what is found in it. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Capture } from '../../captures/capture.ts';
import { openCapture } from '../../captures/open.ts';
import { analyze } from '../../decoders/analyze.ts';
import type { AnalyzeOptions } from '../../decoders/options/options.ts';
import { simulate, TINY } from '../board/index.ts';
import { requireTool } from '../environment.ts';
import {
  CLOCKED_EXPORTS,
  dslMembers,
  rawOf,
  saleaeChunk,
  saleaeFile,
  TEXT_EXPORTS,
  type Trace,
  zipOf,
} from './exports.ts';
import { captureFiles, namesOf } from './reading.ts';

const { folder, open } = captureFiles();

async function findingsIn(capture: Capture | string, options: AnalyzeOptions) {
  const frames: string[] = [];
  const report = await analyze(capture, {
    ...options,
    onFrame: ({ rgb, complete }) =>
      void (complete && frames.push(Buffer.from(rgb).toString('hex'))),
  });
  const checks = report.checks.map(({ id, status, count }) => `${id} ${status} ${count}`);
  const { verdict, video } = report;
  return { frames, checks, verdict, video, words: report.commands.map(({ word }) => word) };
}

describe('a simulated capture with a late data lane', () => {
  const board = simulate(
    {
      video: { ...TINY, fields: 3 },
      serial: [0x055f],
      faults: [{ kind: 'setup', pins: ['d3'], ns: 2.5 }],
    },
    { sampleRateHz: 4e8, driftPpm: 40 },
  );
  const names = namesOf(board.capture);
  const words = new Uint16Array(new Uint8Array(Buffer.concat([...board.samples()])).buffer);
  const trace: Trace = { names, rateHz: 4e8, samples: [...words] };
  const map = Object.keys(board.signals)
    .map((role) => `${role}=@${names.indexOf(board.signals[role])}`)
    .join();
  const options: AnalyzeOptions = { map, panel: 'a027dn02', mode: 'ups051' };
  const session = join(folder, 'board.sr');
  let expected: Awaited<ReturnType<typeof findingsIn>>;

  beforeAll(async () => {
    await board.writeSr(session);
    expected = await findingsIn(board.capture, options);
  });

  test('has frames, a write and the fault to compare', () => {
    expect(expected.frames.length).toBeGreaterThan(0);
    expect(expected.words).toEqual([0x055f]);
    expect(expected.checks.join()).toMatch(/data.setup fail/);
  });

  const FORMATS: Record<string, () => Promise<Capture>> = {
    session: () => openCapture(session),
    dsl: async () => open(await zipOf(dslMembers(trace, 4096))),
    raw: () => open(rawOf(trace), { rawWidth: 16, sampleRateHz: trace.rateHz }),
    saleae() {
      mkdirSync(join(folder, 'export'));
      names.forEach((_, i) =>
        writeFileSync(
          join(folder, 'export', `digital_${i}.bin`),
          saleaeFile([saleaeChunk(trace, i)]),
        ),
      );
      return openCapture(join(folder, 'export'));
    },
    ...Object.fromEntries(
      Object.entries(TEXT_EXPORTS).map(([name, write]) => [name, () => open(write(trace))]),
    ),
  };

  test.each(Object.keys(FORMATS))('gives the same as %s', async (format) => {
    expect(await findingsIn(await FORMATS[format](), options)).toEqual(expected);
  });

  test.for(['vcd', 'csv'])('gives the same as sigrok-cli’s %s', async (format, context) => {
    const text = execFileSync(requireTool(context, 'sigrok-cli'), ['-i', session, '-O', format], {
      maxBuffer: 1e8,
    });
    expect(await findingsIn(await open(text), options)).toEqual(expected);
  });

  test.each(Object.entries(CLOCKED_EXPORTS))(
    'gives the same frames at one row per clock, as %s',
    async (_, write) => {
      const clock = 1 << names.indexOf('DCLK');
      const samples = trace.samples.filter(
        (levels, i, all) => i > 0 && levels & ~all[i - 1] & clock,
      );
      const videoOnly = map.replace(/(dclk|cs|scl|sda)=@\d+/g, '$1=none');
      const found = await findingsIn(await open(write({ ...trace, samples })), {
        ...options,
        map: videoOnly,
      });
      expect(found.frames).toEqual(expected.frames);
      expect(found.checks.join()).toMatch(/data.setup skipped/);
    },
  );

  test('is still analyzed when cut off, but does not pass', async () => {
    const bytes = readFileSync(session);
    const report = await analyze(await open(bytes.subarray(0, bytes.length * 0.8)), { map });
    expect([report.capture.partial, report.verdict]).toEqual([true, 'inconclusive']);
    expect(report.frames.filter(({ complete }) => complete).length).toBeGreaterThan(0);
  });
});

test.for([[], ['-DDELAY=7']])(
  'a Verilog test bench decodes to its picture %j',
  async (defines, context) => {
    const bench = fileURLToPath(new URL('bench.v', import.meta.url));
    execFileSync(requireTool(context, 'iverilog'), [...defines, '-o', 'bench', bench], {
      cwd: folder,
    });
    execFileSync(requireTool(context, 'vvp'), ['bench'], { cwd: folder });
    const pixels = Array.from({ length: 12 * 40 }, (_, i) => [i % 40, Math.floor(i / 40)]);
    const picture = Buffer.from(pixels.flatMap(([x, y]) => [x * 6, y * 20, x ^ y])).toString('hex');
    const map = 'dclk=lcd_clk,hsync=lcd_hs,vsync=lcd_vs,de=lcd_de,r=lcd_r,g=lcd_g,b=lcd_b';
    for (const options of [{ map }, {}]) {
      expect((await findingsIn(join(folder, 'bench.vcd'), options)).frames).toEqual([
        picture,
        picture,
        picture,
      ]);
    }
  },
);
