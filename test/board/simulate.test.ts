import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { requireTool, scratchFolder } from '../environment.ts';
import {
  type Board,
  BT656_NTSC,
  BT656_NTSC_244,
  BT656_PAL,
  painted,
  pinsOf,
  simulate,
  TIDY,
  TINY,
  type Video,
} from './index.ts';
import { BYTE, latched, trace } from './trace.ts';

const folder = scratchFolder();

describe('the simulated host', () => {
  it('counts porches from the first clock and line that see the sync', async () => {
    const video = { ...TINY, picture: painted(() => [1, 2, 3]) };
    const words = await latched({ video }, [...BYTE, 'hsync', 'vsync']);
    expect(words.slice(0, 5).map((word) => word >> 8)).toEqual([0, 0, 0, 0, 1]);
    const first = words.findIndex((word) => word & 0xff);
    expect(first).toBe(4 * 80 + 14);
    expect(words.slice(first, first + 3).map((word) => word & 0xff)).toEqual([1, 2, 3]);
    expect(words.slice(first + 80, first + 83).map((word) => word & 0xff)).toEqual([2, 3, 1]);
  });

  it("puts the even field's VSYNC in mid-line", async () => {
    const levels = await latched({ video: { ...TINY, linesPerField: 20.5, fields: 2 } }, ['vsync']);
    const falls = levels.flatMap((level, at) => (!level && (levels[at - 1] ?? 1) ? [at / 80] : []));
    expect(falls).toEqual([0, 20.5, 41]);
  });

  it("sends BT.601's values for red", async () => {
    const video: Video = { ...TINY, encoding: 'yuv422', picture: painted(() => [255, 0, 0]) };
    const first = 4 * 80 + 14;
    const words = await latched({ video: { ...video, byteOrder: 'YCrYCb' } }, BYTE);
    expect(words.slice(first - 2, first + 4)).toEqual([16, 128, 81, 240, 81, 90]);
  });

  it.each([
    [
      '240 lines',
      BT656_NTSC,
      4,
      [
        [4, 0xab],
        [23, 0x80],
        [263, 0xab],
        [266, 0xec],
        [286, 0xc7],
      ],
    ],
    [
      '244 lines',
      BT656_NTSC_244,
      4,
      [
        [4, 0xab],
        [20, 0x80],
        [264, 0xab],
        [266, 0xec],
        [283, 0xc7],
      ],
    ],
    [
      'PAL',
      BT656_PAL,
      1,
      [
        [1, 0xab],
        [23, 0x80],
        [311, 0xab],
        [313, 0xec],
        [336, 0xc7],
      ],
    ],
  ])("changes BT.656's SAV on the standard's lines: %s", async (_, mode, firstLine, expected) => {
    const words = await latched(
      { video: { ...mode, clocksPerLine: 20, hStart: 12, activeClocks: 8 } },
      BYTE,
    );
    const codes = words.filter((_, at) => at % 20 === 11);
    const changes = codes.flatMap((code, at) =>
      code === codes[at - 1] ? [] : [[at + firstLine, code]],
    );
    expect(changes.slice(0, 5)).toEqual(expected);
  });

  it('moves a lane on the chosen lines only', async () => {
    const board: Board = {
      video: TINY,
      untidiness: TIDY,
      faults: [{ kind: 'setup', pins: ['d3'], ns: 2.6, lines: [5] }],
    };
    const changes = await trace(board, ['dclk', 'd3']);
    const late = changes.filter(
      ({ tick }, at) => Math.abs(changes[at + 1]?.tick - tick - 2600) <= 1,
    );
    const { lineStartNs } = simulate(board);
    expect(late[0].tick / 1000).toBeGreaterThan(lineStartNs(0, 5));
    expect(late[late.length - 1].tick / 1000).toBeLessThan(lineStartNs(0, 6));
  });
});

describe('the simulated analyzer', () => {
  const board: Board = {
    video: TINY,
    serial: [0x055f, { word: 0xa5c3, at: { field: 0, line: 2 } }],
  };
  const analyzer = { sampleRateHz: 100e6, jitterNs: 1, driftPpm: 50 };

  it('gives the same transitions in blocks of any size, and as samples', async () => {
    const pins = pinsOf(board);
    const whole = await trace(board, pins, analyzer);
    expect(await trace(board, pins, { ...analyzer, blockSize: 7 })).toEqual(whole);

    const bytes = Buffer.concat([...simulate(board, analyzer).samples()]);
    const fromSamples = [];
    for (let tick = 1; tick < bytes.length / 2; tick++) {
      const [before, after] = [bytes.readUInt16LE(tick * 2 - 2), bytes.readUInt16LE(tick * 2)];
      if (before !== after) fromSamples.push({ tick, before, after });
    }
    expect(fromSamples).toEqual(whole);
  });

  it('writes a session in which sigrok-cli finds the serial words', async (context) => {
    const sigrok = requireTool(context, 'sigrok-cli');
    const path = join(folder, 'board.sr');
    await simulate(board, analyzer).writeSr(path);
    const decoder = ['-P', 'spi:clk=SCL:mosi=SDA:cs=CS:wordsize=16', '-A', 'spi=mosi-data'];
    const output = execFileSync(sigrok, ['-i', path, ...decoder], { encoding: 'utf8' });
    expect(output.match(/\w+$/gm)).toEqual(['55F', 'A5C3']);
  });
});
