/** No false verdict, on any panel in any mode, from untidy boards and analyzers good and bad. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  type Board,
  colourBars,
  menu,
  photo,
  testCard,
  textConsole,
  WANDER,
} from '../board/index.ts';
import { analyzeBoard, messagesWith } from './analyze-board.ts';
import { type Host, HOSTS, titleOf } from './hosts.ts';
import { PROVABLE_FAULTS } from './provable-faults.ts';

/** Trials for each test. Raise it for a long sweep. */
const TRIALS = Number(process.env.PANELSCOPE_TRIALS ?? 1);

/** Fine enough to prove every fault in the table. */
const PROVING_RATE_HZ = 1e9;

const PICTURES = { testCard, photo, menu, textConsole, colourBars };
const CLOCKS = { wandering: WANDER, steady: [], spread: [{ ppm: 2500, hz: 31e3 }] };

/** By name, so that a counterexample can be read. */
const setups = fc.record({
  seed: fc.nat(),
  picture: fc.constantFrom(...Object.keys(PICTURES)),
  clock: fc.constantFrom(...Object.keys(CLOCKS)),
  analyzer: fc.record({
    // 54, 81 and 108 MS/s lock to a steady clock of 27 MHz.
    sampleRateHz: fc
      .constantFrom(12, 16, 24, 50, 54, 81, 100, 108, 125, 200, 250, 400, 500)
      .map((mega) => mega * 1e6),
    phase: fc.nat(99).map((percent) => percent / 100),
    driftPpm: fc.constantFrom(0, 12, -40),
  }),
});

function boardOf(host: Host, { seed, picture, clock }): Host & Board {
  const video = { ...host.video, picture: PICTURES[picture] };
  return { ...host, video, seed, untidiness: { sweeps: CLOCKS[clock] } };
}

/** Seeded by the test's title, so that a new host or fault leaves the others' trials alone. */
function trialsFor(title: string) {
  const seed = [...title].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, 0);
  return { seed, numRuns: TRIALS, unbiased: true, endOnFailure: true };
}

describe('a healthy board never fails', () => {
  it.each(HOSTS.map((host) => [titleOf(host), host] as const))('%s', (title, host) =>
    fc.assert(
      fc.asyncProperty(setups, async (setup) => {
        const report = await analyzeBoard(boardOf(host, setup), setup.analyzer, {
          panel: host.panel,
        });
        expect(messagesWith(report, 'fail')).toEqual([]);
      }),
      trialsFor(title),
    ),
  );
});

describe('a board with one provable fault never passes, and a fine capture proves it', () => {
  it.each(Object.entries(PROVABLE_FAULTS))('%s', (title, fault) => {
    const { check, appliesTo, change, leastRateHz = 0 } = fault;
    const hosts = new Map(HOSTS.filter(appliesTo).map((host) => [titleOf(host), host]));
    return fc.assert(
      fc.asyncProperty(fc.constantFrom(...hosts.keys()), setups, async (name, setup) => {
        const healthy = boardOf(hosts.get(name), setup);
        const board = { ...healthy, ...change(healthy) };
        const reportAt = (sampleRateHz: number) =>
          analyzeBoard(board, { ...setup.analyzer, sampleRateHz }, { panel: healthy.panel });
        const drawnRateHz = Math.max(setup.analyzer.sampleRateHz, leastRateHz);
        expect((await reportAt(drawnRateHz)).verdict).not.toBe('pass');
        expect(messagesWith(await reportAt(PROVING_RATE_HZ), 'fail')).toContainEqual(
          expect.stringMatching(check),
        );
      }),
      trialsFor(title),
    );
  });
});
