/** One trace, written in every format, is read back as it was. */
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Capture } from '../../captures/capture.ts';
import { sha256Of } from '../../captures/digest.ts';
import { openCapture } from '../../captures/open.ts';
import { bundleCli } from '../cli/bundled-cli.ts';
import { requireTool } from '../environment.ts';
import {
  CLOCKED_EXPORTS,
  dslMembers,
  randomTrace,
  rawOf,
  saleaeChunk,
  saleaeFile,
  salMembers,
  sessionMembers,
  TEXT_EXPORTS,
  zipOf,
} from './exports.ts';
import { captureFiles, namesOf, readAll, readingOf } from './reading.ts';

const { folder, open, refusal, save } = captureFiles();
const trace = randomTrace(11, 3001);
const expected = readingOf(trace.samples);

function saleaeFolder(rateHz?: number): Promise<Capture> {
  const path = join(folder, `saleae-${rateHz}`);
  mkdirSync(path, { recursive: true });
  trace.names.forEach((_, i) =>
    writeFileSync(join(path, `digital_${i}.bin`), saleaeFile([saleaeChunk(trace, i)], rateHz)),
  );
  return openCapture(path);
}

const FORMATS: Record<string, () => Promise<Capture>> = {
  session: async () => open(await zipOf(sessionMembers(trace))),
  dsl: async () => open(await zipOf(dslMembers(trace))),
  sal1: async () => open(await zipOf(salMembers(trace, { version: 1, start: 2 ** 33 }))),
  sal2: async () => open(await zipOf(salMembers(trace, { version: 2, chunkSamples: 7 }))),
  sal3: async () => open(await zipOf(salMembers(trace))),
  raw: () => open(rawOf(trace), { rawWidth: 11, sampleRateHz: trace.rateHz }),
  saleae0: () => saleaeFolder(),
  saleae1: () => saleaeFolder(trace.rateHz),
  ...Object.fromEntries(
    Object.entries(TEXT_EXPORTS).map(([name, write]) => [name, () => open(write(trace))]),
  ),
  ...Object.fromEntries(
    Object.entries(CLOCKED_EXPORTS).map(([name, write]) => [
      name,
      () => open(write(trace), { sampleRateHz: trace.rateHz }),
    ]),
  ),
};

describe.each(Object.keys(FORMATS))('%s', (format) => {
  test('gives the trace, its rate and its names', async () => {
    const capture = await FORMATS[format]();
    const progress: number[] = [];
    expect(
      await readAll(capture, undefined, { onProgress: (done) => progress.push(done) }),
    ).toEqual(expected);
    expect(capture.timeBase.tickNs).toBeCloseTo(1e9 / trace.rateHz, 9);
    expect(namesOf(capture).map((name) => name.replace(/^\d/, 'P$&'))).toEqual(trace.names);
    expect(capture.damage).toBeNull();
    expect(progress.every((done, i) => done >= (progress[i - 1] ?? 0) && done <= 1)).toBe(true);
  });

  test('gives any selection over any window', async () => {
    const capture = await FORMATS[format]();
    const selections = fc.array(fc.option(fc.nat(10), { freq: 2 }), { maxLength: 32, size: 'max' });
    const agrees = fc.asyncProperty(
      selections,
      fc.nat(3100),
      fc.nat(900),
      async (selection, fromTick, length) => {
        const samples = trace.samples.map((levels) =>
          selection.reduce<number>(
            (all, from, to) => (from === null ? all : all | (((levels >> from) & 1) << to)),
            0,
          ),
        );
        const toTick = fromTick + length;
        expect(await readAll(capture, selection, { fromTick, toTick })).toEqual(
          readingOf(samples, fromTick, toTick),
        );
      },
    );
    await fc.assert(agrees, {
      seed: 3,
      numRuns: 15,
      examples: [
        [[], 0, 900],
        [[4], 500, 1],
        [[0, 0], 800, 800],
      ],
    });
  });
});

const inRows = (text: string, change: (line: string) => string): string =>
  text.replace(/^[^#;\n].*$/gm, change);

const AS_SAVED: Record<string, (text: string) => string | Buffer> = {
  'a BOM': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with no BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
  gzip: (text) => gzipSync(text),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'no last line break': (text) => text.trimEnd(),
  'a title': (text) => `Bring-up of board 3, second try\n\n${text}`,
};

const AS_A_SPREADSHEET_SAVES: typeof AS_SAVED = {
  tabs: (text) => inRows(text, (line) => line.replaceAll(',', '\t')),
  'semicolons and decimal commas': (text) =>
    inRows(text, (line) => line.replaceAll(',', ';').replace('.', ',')),
  'unquoted decimal commas': (text) => inRows(text, (line) => line.replace('.', ',')),
  'quotes round every cell': (text) =>
    inRows(text, (line) => line.replace(/[^,]+/g, (cell) => `"${cell.trim()}"`)),
  'rows of empty cells': (text) => inRows(text, (line) => `${line},,\n,,,`),
  capitals: (text) => text.toUpperCase(),
};

describe.each(Object.entries({ ...TEXT_EXPORTS, ...CLOCKED_EXPORTS }))(
  '%s as people save it',
  (format, write) => {
    const variants = { ...AS_SAVED, ...(format.endsWith('Vcd') ? {} : AS_A_SPREADSHEET_SAVES) };
    const short = randomTrace(4, 300);

    test.each(Object.entries(variants))('with %s', async (_, change) => {
      const [clean, capture] = [await open(write(short)), await open(change(write(short)))];
      expect(await readAll(capture)).toEqual(readingOf(short.samples));
      expect([namesOf(capture), capture.timeBase, capture.damage]).toEqual([
        short.names,
        clean.timeBase,
        null,
      ]);
    });
  },
);

describe('text that spans many chunks', () => {
  const long = randomTrace(9, 70_000, 2e8);

  test.each(['logic2', 'analyzerVcd'] as const)('%s is read whole', async (format) => {
    const text = TEXT_EXPORTS[format](long).replaceAll('\n', '\r\n');
    for (const content of [text, gzipSync(Buffer.from(text, 'utf16le'))]) {
      expect((await readAll(await open(content))).changes.join()).toBe(
        readingOf(long.samples).changes.join(),
      );
    }
  });

  test('cut-off gzip gives its front, and says so', async () => {
    const zipped = gzipSync(TEXT_EXPORTS.dsview(long));
    const capture = await open(zipped.subarray(0, zipped.length >> 1));
    const { endTick, changes } = await readAll(capture);
    expect(endTick).toBeGreaterThan(33_000);
    expect(changes.join()).toBe(readingOf(long.samples, 0, endTick).changes.join());
    expect(capture.damage).toMatch(/cut off at byte/);
  });
});

describe('what sigrok-cli exports', () => {
  test.for([
    'vcd',
    'csv',
    'csv:label=channel',
    'csv:label=off',
    'csv:time=true',
    'csv:time=true:label=channel:trigger=true',
    'csv:time=true:dedup=true',
    'csv:value=;',
  ])('-O %s', async (format, context) => {
    const sigrok = requireTool(context, 'sigrok-cli');
    const session = save(await zipOf(sessionMembers(trace, 1e6)));
    const capture = await open(execFileSync(sigrok, ['-i', session, '-O', format]));
    expect(await readAll(capture)).toEqual(expected);
    expect([namesOf(capture), capture.timeBase]).toEqual([
      trace.names,
      { kind: 'sampled', tickNs: 1e9 / 24e6, rate: 'stated' },
    ]);
  });

  test('a format that only sigrok reads goes through it', async (context) => {
    requireTool(context, 'sigrok-cli');
    const capture = await open(rawOf(trace), {
      inputFormat: 'binary:numchannels=16:samplerate=1000000',
    });
    expect([capture.format, capture.timeBase.tickNs]).toEqual(['sigrok:binary', 1000]);
    expect(await readAll(capture)).toEqual(expected);
    await capture.close();
    expect(await refusal('junk', { inputFormat: 'nonesuch' })).toMatch(/sigrok-cli could not read/);
  });
});

describe('opening', () => {
  test('reads standard input, and leaves no temporary file', () => {
    const TMPDIR = join(folder, 'tmp');
    mkdirSync(TMPDIR);
    const input = gzipSync(TEXT_EXPORTS.logic2(trace));
    const args = [bundleCli(folder), 'info', '-', '--json', '-'];
    const { stdout } = spawnSync(process.execPath, args, {
      input,
      env: { ...process.env, TMPDIR },
    });
    expect(JSON.parse(String(stdout))).toMatchObject({
      name: 'stdin',
      timeBase: 'inferred',
      sampleRateHz: 24e6,
      samples: 3001,
    });
    expect(readdirSync(TMPDIR).filter((name) => name.startsWith('panelscope'))).toEqual([]);
  });

  test('fingerprints the file as it is on disk', async () => {
    const zipped = gzipSync(TEXT_EXPORTS.logic2(trace));
    expect(await sha256Of(await open(zipped))).toBe(
      createHash('sha256').update(zipped).digest('hex'),
    );
  });

  test('says what is wrong with a path', async () => {
    await expect(openCapture(join(folder, 'none.sr'))).rejects.toThrow(/none\.sr does not exist/);
    mkdirSync(join(folder, 'empty'));
    await expect(openCapture(join(folder, 'empty'))).rejects.toThrow(/holds no Saleae export/);
  });

  test.each([
    ['', /is empty/],
    [rawOf(trace), /--raw-width/],
    [gzipSync(new Uint8Array(999)), /unpack it/],
    ['Dear diary,\nthe panel is blank.\n', /neither a VCD nor a table/],
    [`a,b\n0,1\n${'1'.repeat(2 << 20)}`, /line of more than 1 MiB/],
  ])('says what is wrong with the content (%#)', async (content, message) => {
    expect(await refusal(content)).toMatch(message);
  });

  test.each([
    [`<settings>${'<a>0</a>'.repeat(900)}</settings>\nkvdat\0\0\0\x08\0`, /KingstVIS.*\n.*CSV/],
    ['\0\0\0\0\0\0\0\x01\x49\0\0\0', /FST.*\n.*fst2vcd/],
    ['\xfe\0\0\0\0\0\0\0\xe1\0\0\0\0\0\0\x02\x0c\x1f\x8b\x08', /FST/],
    ['GHDLwave\n\x10\0', /--vcd/],
    ['\x7f\x01\x0a\x01\x0aData save2\x01', /Logic 1/],
    ['<SALEAE>\x03\0\0\0\x64\0\0\0\x01', /the .sal file itself/],
    ['Id,Time[ns],0:SPI: MOSI data\n1,854.00,0FF\n', /decoded data.*\n.*the .dsl that DSView/],
  ])('knows another program’s file by sight, and names the export (%#)', async (text, message) => {
    expect(await refusal(Buffer.from(text, 'latin1'))).toMatch(message);
  });

  test('names the remedy when sigrok-cli is missing', async () => {
    expect(await refusal('trace32 iprobe data', { sigrokCli: join(folder, 'absent') })).toMatch(
      /apt install sigrok-cli/,
    );
  });
});

test('a compressed file is not taken for raw samples', async () => {
  for (const packed of [gzipSync(rawOf(trace)), await zipOf(sessionMembers(trace))]) {
    await expect(open(packed, { rawWidth: 11 })).rejects.toThrow('is compressed');
  }
  const likeGzip = Buffer.from('1f8b0800'.repeat(100), 'hex');
  expect((await open(likeGzip, { rawWidth: 32 })).channels).toHaveLength(32);
});
