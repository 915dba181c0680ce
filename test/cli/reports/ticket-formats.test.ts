import fc from 'fast-check';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { renderCsv, renderJunit, renderMarkdown } from '../../../cli/reports/index.ts';
import {
  exampleReport,
  exampleWrite,
  LATE_LANE,
  overgrownReport,
  reportSaying,
  STEADY_CLOCK,
} from '../example-report.ts';

describe('Markdown', () => {
  const tagsOf = (text: string) =>
    marked(renderMarkdown(reportSaying(text)), { async: false }).match(/<[^>]*>/g);

  test('has a row of measured against limits', () => {
    expect(renderMarkdown(exampleReport())).toContain('| 33.26 MHz | 25 | 33.3 | 40 | +6.74 MHz |');
  });

  test('makes no element out of a name', () => {
    const pieces = [
      '*',
      '_',
      '`',
      '```',
      '|',
      '\\',
      '\n',
      '# ',
      '- ',
      '1. ',
      '> ',
      '~~',
      '---',
      ' ',
    ];
    const links = ['<b>', '[a](b)', '![a](b)', 'https://a.example', 'www.a.example', 'a@a.example'];
    const text = fc.array(fc.constantFrom(...pieces, ...links, 'a'), { maxLength: 6 });
    const expected = tagsOf('plain');
    fc.assert(
      fc.property(text, (parts) => {
        expect(tagsOf(`${parts.join('')}z`)).toEqual(expected);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test('stays within 60,000 characters, and says what it left out', () => {
    const text = renderMarkdown(overgrownReport());
    expect(text.length).toBeLessThanOrEqual(60_000);
    expect(text).toMatch(/^## FAIL[^]*Left out for length/);
  });
});

describe('JUnit', () => {
  const checks = (['fail', 'warn', 'inconclusive', 'skipped'] as const).map((status) => ({
    ...LATE_LANE,
    status,
  }));
  const report = exampleReport({ checks: [...checks, STEADY_CLOCK] });

  test('fails only failures, and skips what is unsettled', () => {
    expect(renderJunit(report)).toMatch(/tests="5" failures="1" .* skipped="2"/);
  });

  test('fails warnings and inconclusive checks when strict', () => {
    expect(renderJunit(report, { strict: true })).toMatch(/tests="5" failures="3" .* skipped="1"/);
  });

  test('names every case differently', () => {
    expect(new Set(renderJunit(report).match(/<testcase [^>]*>/g)).size).toBe(5);
  });

  test('does not pass off an unchecked capture as clean', () => {
    const unchecked = exampleReport({ verdict: 'inconclusive', checks: [], causes: [] });
    expect(renderJunit(unchecked, { strict: true })).toContain('failures="1"');
  });
});

describe('CSV', () => {
  test('has a row for each transfer', () => {
    expect(renderCsv(exampleReport()).split('\n').slice(0, 2)).toEqual([
      'time_ns,bits,word,accepted,access,register,value,fields,changed,notes,bytes',
      '5000,16,0x055F,true,write,R5,0x5F,"GRB = no reset; STB = running",STB,,',
    ]);
  });

  test.each([
    ['=SUM(A1)', "'=SUM(A1)"],
    [' @x', " '@x"],
    ['a;+1', `"a;'+1"`],
    ['say "a,b"\n', '"say ""a,b""\\x0a"'],
  ])('keeps %j as text', (note, cell) => {
    const commands = [exampleWrite(5, 1, { notes: [note] })];
    expect(renderCsv(exampleReport({ commands })).endsWith(`,${cell},\n`)).toBe(true);
  });
});
