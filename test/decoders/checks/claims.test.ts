/** Findings say no more than the capture shows, and no less. */
import { describe, expect, it } from 'vitest';
import { NO_CAPTURE } from '../../../decoders/checks/analyzer.ts';
import { causesOf } from '../../../decoders/checks/causes.ts';
import { asCheck, inDoubt, makeFinding } from '../../../decoders/checks/finding.ts';
import { exactly } from '../../../decoders/checks/host/host-fixes.ts';
import { judge } from '../../../decoders/checks/judge.ts';
import { estimateReading } from '../../../decoders/checks/readings.ts';
import { type Board, TIDY, UPS051 } from '../../board/index.ts';
import { analyzeBoard, statusesOf } from '../analyze-board.ts';

/** It needs 120 ns of SCL high, of SDA setup and of CS setup. */
const PANEL = { panel: 'a024cn02' };

describe('the advice for a count that is out of its limits', () => {
  const adviceFor = (...seen: [value: number, count: number][]) => {
    const readings = seen.map(([value, count]) => ({ ...estimateReading(value, 0, null), count }));
    return asCheck(judge(exactly('v.period', 262.5), readings, NO_CAPTURE)[0]).advice[0];
  };

  it('blames an upset where the usual count is legal, in odd and even fields together', () => {
    expect(adviceFor([262.5, 20], [262.5, 20], [100, 1])).toMatch(/nearly always 262.5 lines/);
  });

  it('blames the setting where the usual count is illegal too', () => {
    expect(adviceFor([250, 40], [100, 1])).toBe('Set the field period to 262.5 lines.');
  });
});

it('does not headline as a fact what is only a doubt', () => {
  const about = { id: 'v.period', title: 'Field period', headline: 'VSYNC stops' };
  const fault = makeFinding({ ...about, status: 'fail', message: 'VSYNC stops.' });
  const [cause] = causesOf([inDoubt(fault, 'it may have been missed', 'fields')]);
  expect(cause).toMatchObject({ status: 'inconclusive', title: 'Field period is not settled' });
});

it('does not say that every limit is met where one is waived', async () => {
  const board: Board = { serial: [{ word: 0x0055, csSetupNs: 20, sdaSetupNs: 500 }] };
  const { verdict, summary } = await analyzeBoard(
    board,
    {},
    { ...PANEL, ignore: ['spi.cs_setup'] },
  );
  expect(verdict).toBe('pass');
  expect(summary).toContain('apart from what --ignore waives');
});

it('lets skew blur the serial times between two pins, but not those of one', async () => {
  const serialTiming = { sclHighNs: 115, csSetupNs: 115 };
  const board: Board = { serial: [0x0055], serialTiming, untidiness: TIDY };
  const report = await analyzeBoard(board, { sampleRateHz: 1e9 }, { ...PANEL, skewNs: 10 });
  expect(statusesOf(report, 'spi.scl_high')).toEqual(['fail']);
  expect(statusesOf(report, 'spi.cs_setup')).toEqual(['inconclusive']);
});

it('fails a simulation’s short setup, though other changes are on the very edge', async () => {
  const serial = [0, 20].map((sdaSetupNs) => ({ word: 0x0055, sdaSetupNs }));
  const report = await analyzeBoard({ serial, untidiness: TIDY }, { sampleRateHz: 'exact' }, PANEL);
  expect(statusesOf(report, 'spi.sda_setup')).toEqual(['fail']);
  expect(statusesOf(report, 'spi.sda_hold')).toEqual(['skipped']);
});

it('asks a pin that changes on the edge for both setup and hold', async () => {
  const video = { ...UPS051, linesPerField: 8, vStart: 2, activeLines: 4 };
  const faults = [{ kind: 'hold', pins: ['d3'], ns: 0 }] as const;
  const options = { panel: 'a024cn02', mode: 'ups051' };
  const { checks } = await analyzeBoard({ video, faults, untidiness: TIDY }, {}, options);
  expect(checks.find(({ id }) => id === 'data.edge')?.advice).toEqual([
    'Make D3 change at least 12 ns ahead of the latching edge, and 12 ns after it.',
  ]);
});
