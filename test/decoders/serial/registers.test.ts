import { describe, expect, it } from 'vitest';
import { MOST_CHANGES } from '../../../decoders/control/register-history.ts';
import { decodeWords } from '../../../decoders/decode-words.ts';
import {
  changeTicks,
  type RegisterState,
  stateAt,
  statesDuring,
} from '../../../decoders/model/timeline.ts';
import { ANY_VIDEO } from '../../../decoders/panels/limits.ts';
import { loadPanel } from '../../../decoders/panels/load.ts';
import { settingOf } from '../../../decoders/panels/settings.ts';
import { type Board, simulate } from '../../board/index.ts';
import { type BusOptions, runBus } from './run-bus.ts';

const run = (board: Board, options: BusOptions = { panel: 'a027dn02' }) =>
  runBus(simulate(board).capture, options);

/** One word every 100 µs, the first at 100 µs. */
const spaced = (...words: number[]): Board => ({
  serial: words.map((word, i) => ({ word, at: (i + 1) * 100_000 })),
});

const valuesOf = (states: RegisterState[], ...names: string[]) =>
  states.map(({ fields }) => names.map((name) => fields[name].value));

describe('register state over time', () => {
  it('holds a write back until VSYNC, where the last one wins', async () => {
    const { timeline, tickAt } = await run(spaced(0x0750, 0x0760));
    expect(valuesOf(statesDuring(timeline, { tick: 0, endTick: tickAt(300_000) }), 'HBLK')).toEqual(
      [[70]],
    );
    expect(stateAt(timeline, tickAt(300_000)).fields.HBLK).toEqual({
      value: 0x60,
      basis: 'seen',
      doubtful: false,
    });
    expect(stateAt(timeline, tickAt(110_000)).fields.HBLK).toMatchObject({
      value: 70,
      basis: 'default',
    });
  });

  it('applies YUV at once, and the rest of its register later', async () => {
    const { timeline, tickAt } = await run(spaced(0x046b));
    expect(
      valuesOf(statesDuring(timeline, { tick: 0, endTick: tickAt(200_000) }), 'YUV', 'SEL'),
    ).toEqual([
      [0, 0],
      [1, 0],
    ]);
  });

  it('applies DEM at once only when it selects DE mode', async () => {
    const { timeline, tickAt } = await run(spaced(0x0888, 0x08c8), { panel: 'a090vw01' });
    expect(valuesOf(statesDuring(timeline, { tick: 0, endTick: tickAt(300_000) }), 'DEM')).toEqual([
      [0],
      [3],
    ]);
  });

  it('restores every default at once on a global reset', async () => {
    const { timeline, tickAt, registers } = await run(spaced(0x0750, 0x055f, 0x9607, 0x051f));
    expect(
      valuesOf(
        statesDuring(timeline, { tick: tickAt(250_000), endTick: tickAt(500_000) }),
        'HBLK',
        'STB',
      ),
    ).toEqual([
      [0x50, 1],
      [70, 0],
    ]);
    expect(
      registers.filter((r) => r.basis !== 'seen' || r.differsFromDefault || r.register === 'R86'),
    ).toEqual([]);
  });

  it('lets a reset bring forward a standby that was waiting', async () => {
    const { timeline, tickAt } = await run(spaced(0x051e, 0x055f, 0x055e, 0x051e));
    expect(
      valuesOf(statesDuring(timeline, { tick: tickAt(250_000), endTick: tickAt(500_000) }), 'STB'),
    ).toEqual([[1], [0]]);
  });

  it('keeps the same state while firmware repeats itself', async () => {
    const { timeline, tickAt } = await run(spaced(0x055f, 0x055f, 0x4500, 0x9607));
    expect(changeTicks(timeline, { tick: 0, endTick: Infinity })).toHaveLength(1);
    expect(stateAt(timeline, tickAt(150_000))).toBe(stateAt(timeline, Infinity));
  });

  it('starts from the supplied words, and marks what differs from the default', async () => {
    const { registers, commands } = await run(spaced(0x0830, 0x9607), {
      panel: 'a027dn02',
      supplied: [0x0750],
    });
    expect(commands).toHaveLength(2);
    expect(registers.filter(({ basis }) => basis !== 'default')).toMatchObject([
      { register: 'R7', value: 0x50, default: 0x46, basis: 'supplied', differsFromDefault: true },
      {
        register: 'R8',
        value: 0x30,
        basis: 'seen',
        differsFromDefault: true,
        fields: { BL_DRV: { differsFromDefault: false } },
      },
      { register: 'R86', value: 7, default: null, fields: {} },
    ]);
  });

  it('keeps the start and the end of endless changes, and doubts the time between', async () => {
    const serial = [
      ...Array.from({ length: MOST_CHANGES + 10 }, (_, i) => 0x0800 + (i % 2)),
      0x0003,
    ];
    const { capture } = simulate({ serial }, { sampleRateHz: 20e6 });
    const { timeline, commands, tickAt } = await runBus(capture, { panel: 'a090vw01' });
    expect(timeline.changes).toHaveLength(MOST_CHANGES + 1);
    expect(stateAt(timeline, tickAt(commands.at(-3)?.timeNs ?? 0)).fields.STB.doubtful).toBe(true);
    expect(stateAt(timeline, Infinity).fields.STB).toEqual({
      value: 1,
      basis: 'seen',
      doubtful: false,
    });
  });
});

describe('the reset pin', () => {
  const sthd = (ns: number, writeAt = 10_000): Board => ({
    serial: [{ word: 0x0205, bits: 13, at: writeAt }],
    reset: { ns, atNs: 50_000 },
  });

  it('holds the panel in reset while low, then restores the defaults', async () => {
    const panel = await loadPanel('pd050qx1');
    const { timeline, tickAt } = await run(sthd(20_000), { panel: panel.id });
    const states = statesDuring(timeline, { tick: tickAt(40_000), endTick: tickAt(90_000) });
    expect(states.map((state) => settingOf(panel, 'power', state, ANY_VIDEO)?.value)).toEqual([
      'on',
      'reset',
      'on',
    ]);
    expect(states[2].fields.STHD).toMatchObject({ value: 0, basis: 'seen' });
  });

  it('is not taken to reset anything when too short', async () => {
    const { timeline, statuses } = await run(sthd(1000), { panel: 'pd050qx1' });
    expect(stateAt(timeline, Infinity).fields.STHD.value).toBe(5);
    expect(statuses('power.reset')).toEqual(['fail']);
  });

  it('makes the panel ignore a write', async () => {
    const { commands } = await run(sthd(50_000, 60_000), { panel: 'pd050qx1' });
    expect(commands).toMatchObject([
      { accepted: false, notes: ['Ignored: the reset pin is low.'] },
    ]);
  });

  it('is not judged when the capture begins within the pulse', async () => {
    const { timeline, statuses } = await run(sthd(20_000), { panel: 'pd050qx1', fromNs: 69_000 });
    expect(stateAt(timeline, Infinity).fields.STHD.basis).toBe('seen');
    expect(statuses('power.reset')).toEqual(['skipped']);
  });
});

describe('register checks', () => {
  it.each<[string, number[], string[]]>([
    [
      'a027dn02',
      [0x051e, 0x055e, 0x040b, 0x0188, 0x0615, 0x9607, 0x018a, 0x0746, 0x0c06, 0x055f],
      ['reg.unknown warn'],
    ],
    [
      'a027dn02',
      [0x0526, 0x0477, 0x0616, 0x0003, 0x0c26, 0x032e, 0x0d4b, 0x0000, 0x0830, 0x0567],
      ['reg.reserved warn'],
    ],
    ['a027dn02', [0x0043, 0x044b, 0x055d], []],
    ['a024cn02', [0x6001, 0x4003, 0xc006, 0xe013, 0x000f], ['reg.reserved warn']],
    ['a024cn02', [0x6f00], []],
    ['a024cn02', [0x7000], ['reg.reserved warn']],
    ['pd050qx1', [0x0303], ['reg.reserved warn']],
    ['pd050qx1', [0x0595], []],
    ['a027dn02', [0x051e, 0x0732], []],
    ['a027dn02', [0x051e, 0x0731], ['reg.range fail']],
    ['a027dn02', [0x051e, 0x0600], ['reg.range fail']],
    ['a027dn02', [0x051e, 0x0600, 0x0413], []],
    ['a027dn02', [0x051e, 0x0731, 0x0695, 0x041b], []],
    ['a027dn02', [0x0731], ['reg.range warn']],
    ['a027dn02', [0x051e, 0x0043], ['reg.range warn']],
  ])('%s, %j: %j', async (id, words, expected) => {
    const { checks } = decodeWords(await loadPanel(id), words);
    const problems = checks.filter(({ status }) => status !== 'pass');
    expect(problems.map(({ id, status }) => `${id} ${status}`)).toEqual(expected);
    for (const { advice, places } of problems)
      expect(advice.length * places.length).toBeGreaterThan(0);
  });

  it('judge a passing value only if a VSYNC puts it into force', async () => {
    const board = spaced(0x051e, 0x055f, 0x0710, 0x0750);
    const rangeWith = async (vsync: number) =>
      (await run(board, { panel: 'a027dn02', vsyncNs: [vsync] })).check('reg.range');
    expect((await rangeWith(250_000))?.status).toBe('pass');
    expect(await rangeWith(350_000)).toMatchObject({
      status: 'fail',
      advice: [expect.stringContaining('R7 = 0x32 (word 0x0732)')],
    });
  });
});
