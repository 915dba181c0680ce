import { readFileSync } from 'node:fs';
import { decode, encode } from '@msgpack/msgpack';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as reports from '../../../cli/reports/index.ts';
import { InputError } from '../../../captures/input-error.ts';
import { reportJsonSchema } from '../../../cli/reports/saved/schema.ts';
import { toJson } from '../../../cli/terminal/text.ts';
import { exampleReport } from '../example-report.ts';

const { loadReport, renderJson, renderMsgpack } = reports;
const packed = renderMsgpack(exampleReport());
const asJson = (changes: object) =>
  Buffer.from(JSON.stringify({ ...JSON.parse(renderJson(exampleReport())), ...changes }));

test('JSON holds no evidence, and MessagePack does', () => {
  expect(JSON.parse(renderJson(exampleReport()))).not.toHaveProperty('evidence');
  expect(loadReport(packed)).toEqual(exampleReport());
});

test('key order, and keys from a later release, survive', () => {
  const { verdict, ...rest } = exampleReport();
  const report = { ...rest, later: [1], verdict };
  expect(renderJson(loadReport(renderMsgpack(report)))).toBe(renderJson(report));
  expect(renderJson(loadReport(Buffer.from(renderJson(report))))).toBe(renderJson(report));
});

test('JSON opens with a byte-order mark, in UTF-8 or UTF-16', () => {
  for (const encoding of ['utf8', 'utf16le'] as const) {
    const bytes = Buffer.from(`\ufeff${renderJson(exampleReport())}`, encoding);
    expect(loadReport(bytes).summary).toBe(exampleReport().summary);
  }
});

describe('a file that cannot be trusted', () => {
  test.each<[string, Uint8Array, RegExp]>([
    ['newer JSON', asJson({ schemaVersion: 2 }), /version 2.*newer[^]*Upgrade/],
    ['newer MessagePack', encode({ ...(decode(packed) as object), schemaVersion: 2 }), /newer/],
    ['a wrong type', asJson({ video: [{ mode: 5 }] }), /damaged.*video\.0\.mode/],
    ['a missing check', asJson({ checks: [] }), /damaged.*check/],
    ['other JSON', Buffer.from('{"name": "a"}'), /not a saved report/],
    ['a capture', Buffer.from('PK\x03\x04'), /not a saved report[^]*analyze/],
    ['nothing', Buffer.alloc(0), /empty/],
    ['half a file', packed.subarray(0, packed.length >> 1), /damaged.*cut off/],
  ])('is refused: %s', (_name, bytes, message) => {
    expect(() => loadReport(bytes)).toThrow(message);
  });

  test('no flipped bit changes a MessagePack report unnoticed', () => {
    const flip = fc.tuple(fc.nat(packed.length - 1), fc.nat(7));
    const whole = renderJson(exampleReport());
    fc.assert(
      fc.property(flip, ([at, bit]) => {
        const bytes = packed.map((byte, i) => (i === at ? byte ^ (1 << bit) : byte));
        try {
          return renderJson(loadReport(bytes)) === whole;
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

test('the published schema is current (renew it with vitest -u)', async () => {
  await expect(toJson(reportJsonSchema())).toMatchFileSnapshot('../../../docs/report.schema.json');
});

// These files were written by the first release. Never renew them.
test.each(['msgpack', 'json'])('a version 1 report in %s still opens and renders', (extension) => {
  const report = loadReport(readFileSync(`test/fixtures/report-v1.${extension}`));
  expect(report.verdict).toBe('fail');
  expect(reports.renderSummary(report, { verbose: true })).toContain('h.back_porch');
  expect(reports.renderMarkdown(report)).toContain('R5 = 0x5F');
  expect(reports.renderHtml(report).includes('data:image/png')).toBe(extension === 'msgpack');
});
