import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  DCS,
  dcsPinsOf,
  draw,
  init,
  menu,
  shuffled,
  type Step,
  testCard,
} from '../../board/index.ts';
import { difference } from '../analyze-board.ts';
import { analyzeHost, PICTURE, pictureAt, SIZE } from './analyze-host.ts';

const script = [...init(), ...draw(PICTURE, SIZE)];
const NAMES = ['SLPOUT', 'COLMOD', 'MADCTL', 'DISPON', 'CASET', 'RASET', 'RAMWR'];

const hosts = fc.record({
  bus: fc.constantFrom('3-line', '4-line', '8080'),
  cs: fc.constantFrom('command', 'word', 'never'),
  spiMode: fc.constantFrom(0, 3),
  seed: fc.nat(1000),
});

it.each([
  ['named', { panel: 'st7789v' }, undefined],
  ['unnamed', { panel: 'st7789v' }, 'numbered'],
  ['unnamed, with no panel', {}, 'numbered'],
] as const)(
  'asks for a slower clock where SPI outruns the analyzer: %s',
  async (_, options, names) => {
    const { report, problems, fixes } = await analyzeHost({ script, clockHz: 40e6 }, options, {
      sampleRateHz: 24e6,
      names,
    });
    expect([report.verdict, report.causes.length, problems]).toEqual(['inconclusive', 1, []]);
    expect(fixes).toContain('clock of up to 6 MHz');
  },
);

describe('every bus, mode and use of CS', () => {
  it('gives the commands and the picture, wherever blocks end', async () => {
    const property = fc.asyncProperty(
      hosts,
      fc.integer({ min: 50, max: 5000 }),
      async (host, blockSize) => {
        const { names, last, problems } = await analyzeHost(
          { ...host, script },
          { panel: 'dcs' },
          { blockSize },
        );
        expect([names, problems]).toEqual([NAMES, []]);
        expect(difference(last, pictureAt())).toBeLessThanOrEqual(1);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 16 });
  });

  it('is timed alike by the inner loop and by the reader alone', async () => {
    // In blocks of two transitions, no whole cycle is left for the inner loop.
    for (const bus of ['3-line', '4-line'] as const) {
      const host = {
        bus,
        clockHz: 20e6,
        script: [...init(), ...draw(PICTURE.subarray(1800, 2400), { width: 40, height: 5 })],
      };
      const [whole, pieces] = await Promise.all(
        [{}, { blockSize: 2 }].map((blocks) =>
          analyzeHost(host, { panel: 'st7789v' }, { sampleRateHz: 230e6, ...blocks }),
        ),
      );
      expect(pieces.report).toEqual(whole.report);
    }
  });

  it('is found with no names and no panel, in any order of probes', async () => {
    const property = fc.asyncProperty(hosts, async (host) => {
      const probes = shuffled([...dcsPinsOf({ ...host, script }), null], host.seed);
      const { report, signals, last } = await analyzeHost(
        { ...host, script },
        {},
        { probes, names: 'numbered' },
      );
      expect(report.signals).toEqual({ ...signals, reset: undefined, rd: undefined });
      expect(difference(last, pictureAt())).toBeLessThanOrEqual(1);
    });
    await fc.assert(property, { seed: 2, numRuns: 14 });
  });

  it('has its 8080 lanes found from one window and a flat picture', async () => {
    const area = { x: 52, y: 40, width: 32, height: 36 };
    const host = {
      bus: '8080',
      script: [...init({ depth: 18 }), ...draw(menu(32, 36), area, 18)],
    } as const;
    for (let seed = 0; seed < 12; seed++) {
      const probes = shuffled(dcsPinsOf(host), seed);
      const { report, signals } = await analyzeHost(host, {}, { probes, names: 'numbered' });
      expect(report.signals).toEqual({ ...signals, reset: undefined, rd: undefined });
    }
  });

  it('doubts 8080 lanes that neither a window nor a drawn picture settles', async () => {
    const host = {
      bus: '8080',
      script: draw(testCard(48, 36), { width: 48, height: 36 }),
    } as const;
    const { report } = await analyzeHost(
      host,
      {},
      { probes: shuffled(dcsPinsOf(host), 1), names: 'numbered' },
    );
    expect(report.map.doubts).toEqual([expect.stringMatching(/order of .*d4.*d6/)]);
  });

  it('keeps an unnamed CS that rises too soon', async () => {
    const early = script.with(-1, { ...script.at(-1), csEarly: 11 } as Step);
    const { problems } = await analyzeHost({ script: early }, {}, { names: 'numbered' });
    expect(problems).toEqual(['fail spi.length']);
  });

  it('points to an unnamed reset pin, whose waits are then checked', async () => {
    const host = { script: script.toSpliced(1, 1) };
    const { report } = await analyzeHost(host, {}, { names: 'numbered' });
    const [, map] = /--map (\S+),/.exec(report.map.doubts.join()) ?? [];
    const mapped = await analyzeHost(host, { map }, { names: 'numbered' });
    expect([mapped.report.causes[0].id, mapped.report.map.doubts]).toEqual(['dcs.wait', []]);
  });

  it('falls into step in a capture that starts anywhere', async () => {
    const twice = [...draw(PICTURE, SIZE), ...draw(PICTURE, SIZE)];
    const property = fc.asyncProperty(
      hosts,
      fc.integer({ min: 100_000, max: 400_000 }),
      async (host, fromNs) => {
        const { last, problems, report } = await analyzeHost(
          { ...host, script: twice },
          {},
          { fromNs },
        );
        expect([problems, report.commands.slice(-3).map(({ register }) => register)]).toEqual([
          [],
          NAMES.slice(-3),
        ]);
        expect(difference(last, pictureAt())).toBeLessThanOrEqual(1);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 14 });
  });
});

describe('the 16-bit 8080 bus', () => {
  it.each([16, 18] as const)('carries %i-bit pixels, and its map pastes back', async (depth) => {
    const host = {
      bus: '8080',
      lanes: 16,
      script: [...init({ depth }), ...draw(PICTURE, SIZE, depth)],
    } as const;
    const { last, report } = await analyzeHost(host);
    expect(difference(last, pictureAt(depth))).toBeLessThanOrEqual(1);
    expect((await analyzeHost(host, { map: report.map.text })).report.signals).toEqual(
      report.signals,
    );
  });

  it('is found by behaviour, with a doubt unless its lanes are probed in order', async () => {
    const host = { bus: '8080', lanes: 16, script } as const;
    const inOrder = await analyzeHost(
      host,
      {},
      { probes: dcsPinsOf(host).toReversed(), names: 'numbered' },
    );
    expect(difference(inOrder.last, pictureAt())).toBeLessThanOrEqual(1);
    const { names, report } = await analyzeHost(
      host,
      {},
      { probes: shuffled(dcsPinsOf(host), 4), names: 'numbered' },
    );
    expect([names, report.map.doubts.join()]).toEqual([NAMES, expect.stringContaining('d15')]);
  });
});

describe('other traffic', () => {
  it.each(['3-line', '4-line', '8080'] as const)(
    'on the %s bus leaves commands and timing alone',
    async (bus) => {
      const others: Step[] = [
        { read: DCS.RDDID, answer: [0x85, 0x85, 0x52] },
        { otherChip: [0x2c, 0x10, 0xff] },
        { read: DCS.RDDPM, answer: [0x9c] },
      ];
      const { report, names, problems, last } = await analyzeHost(
        { bus, script: [...init(), ...others, ...draw(PICTURE, SIZE)] },
        { panel: 'st7789v' },
        { sampleRateHz: 250e6 },
      );
      expect([names.slice(4, 7), problems, report.verdict]).toEqual([
        ['RDDID', 'RDDPM', 'CASET'],
        [],
        'pass',
      ]);
      expect(report.commands[4].notes.join()).toContain('85 85 52');
      expect(report.commands[5]).toMatchObject({
        access: 'read',
        notes: [expect.stringContaining('9C')],
      });
      expect(difference(last, pictureAt())).toBeLessThanOrEqual(1);
    },
  );

  it('folds away the NOPs that make whole bytes of 9-bit words', async () => {
    const padded = script.flatMap((step) =>
      'command' in step ? [...Array(7).fill({ command: 0 }), step] : step,
    );
    const { names, report } = await analyzeHost({ bus: '3-line', script: padded });
    expect(names).toEqual(NAMES);
    expect(report.notes?.join()).toContain('49 NOPs');
  });

  it('of an e-paper controller is split into commands and data, and not taken for DCS', async () => {
    const paper = [
      [0x12],
      [0x01, 0x27, 0x01, 0x00],
      [0x11, 0x03],
      [0x3a, 0x1a],
      [0x44, 0x00, 0x0f],
      [0x2c, 0x55],
      [0x24, ...PICTURE],
      [0x20],
    ];
    const steps = paper.map(([command, ...data]) => ({ command, data }));
    const { report, signals } = await analyzeHost({ script: steps }, {}, { names: 'numbered' });
    expect([report.commandBus?.protocol, report.frames, report.signals.dc]).toEqual([
      null,
      [],
      signals.dc,
    ]);
    expect(report.commands[1]).toMatchObject({
      opcode: 1,
      register: null,
      parameters: [0x27, 0x01, 0x00],
    });
  });

  it('stays raw words under --spi-bits', async () => {
    const { report } = await analyzeHost({ bus: '3-line', script: init() }, { spiBits: 9 });
    expect(report.commands.map(({ word }) => word)).toEqual([
      0x011, 0x03a, 0x155, 0x036, 0x100, 0x029,
    ]);
  });
});
