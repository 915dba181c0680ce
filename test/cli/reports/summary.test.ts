import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderSummary } from '../../../cli/reports/index.ts';
import { shellQuote } from '../../../cli/terminal/text.ts';
import { exampleReport, exampleWrite, LATE_LANE, reportSaying } from '../example-report.ts';

describe('the terminal summary', () => {
  test('gives the verdict, then what was seen, what is wrong and what to do', () => {
    const order = [
      /^FAIL/,
      /1056 clocks/,
      /minimum is 8 ns/,
      /Sparkles/,
      /Fix +Drive R3/,
      /STB = /,
    ];
    const places = order.map((pattern) => renderSummary(exampleReport()).search(pattern));
    expect(places[0]).toBe(0);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
  });

  test('keeps passing checks and unchanged fields for --verbose', () => {
    expect(renderSummary(exampleReport())).not.toMatch(/DCLK frequency|GRB/);
    expect(renderSummary(exampleReport(), { verbose: true })).toMatch(/GRB[^]*DCLK frequency/);
  });

  test('abridges a long log, keeping the odd transfer and counting the rest', () => {
    const commands = Array.from({ length: 500 }, (_, i) => exampleWrite(i % 64, 1));
    commands[300] = exampleWrite(5, 1, { accepted: false, notes: ['Too short.'] });
    const text = renderSummary(exampleReport({ commands }));
    const leftOut = [...text.matchAll(/… (\d+) more/g)].reduce((sum, [, n]) => sum + Number(n), 0);
    expect(text).toContain('Too short.');
    expect(text.split('\n').length).toBeLessThan(50);
    expect(leftOut + [...text.matchAll(/ 0x\w{4} /g)].length).toBe(500);
  });

  test('shows what a waiver hides', () => {
    const checks = [{ ...LATE_LANE, status: 'skipped' as const, waived: 'fail' as const }];
    expect(renderSummary(exampleReport({ checks, causes: [] }))).toContain('data.setup (was fail)');
  });

  test.each([40, 60, 80])('wraps to %i columns', (width) => {
    const lines = renderSummary(exampleReport(), { width }).split('\n');
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(width);
  });

  test('lets no control character through', () => {
    const text = reportSaying('\x1b[2J\x07\r\x9b31m\u202e');
    expect(renderSummary(text, { verbose: true })).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  });

  test('is coloured only when asked', () => {
    expect(renderSummary(exampleReport(), { colour: true })).toContain('\x1b[31m');
    expect(renderSummary(exampleReport())).not.toContain('\x1b');
  });
});

test.skipIf(process.platform === 'win32')('a shell reads quoted words back unchanged', () => {
  const words = fc.sample(fc.string(), { seed: 1, numRuns: 300 });
  const echoed = execFileSync('sh', ['-c', `printf '%s\\n' ${shellQuote(words)}`]);
  expect(String(echoed).split('\n').slice(0, -1)).toEqual(words);
});
