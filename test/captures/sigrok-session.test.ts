import { execFileSync } from 'node:child_process';
import { PassThrough, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import {
  type SigrokSession,
  writeSigrokSession,
} from '../../captures/formats/sigrok-session-writer.ts';
import { describeCapture } from '../../decoders/report/capture-summary.ts';
import { requireTool } from '../environment.ts';
import { randomTrace, rawOf, sessionMembers, zipOf } from './exports.ts';
import { captureFiles, namesOf, readAll, readingOf } from './reading.ts';

const { open, refusal, save } = captureFiles();
const trace = randomTrace(16, 6000);
const members = sessionMembers(trace);

function session(keys: string, samples: Uint8Array | number[]): Promise<Buffer> {
  const metadata = `[device 1]\ncapturefile = logic-1\n${keys}\n`;
  return zipOf({ version: '1', metadata, 'logic-1': Uint8Array.from(samples) });
}

async function written(given: SigrokSession): Promise<Buffer> {
  const out = new PassThrough();
  return (await Promise.all([buffer(out), writeSigrokSession(out, given)]))[0];
}

describe('reading', () => {
  test.each([
    ['stored', () => zipOf(members, { compress: false })],
    ['zip64', () => zipOf(members, { forceZip64Format: true })],
    ['out of order', () => zipOf(Object.fromEntries(Object.entries(members).reverse()))],
    ['split within samples', () => zipOf(sessionMembers(trace, 333))],
  ])('joins members that are %s', async (_, zip) => {
    const capture = await open(await zip());
    expect(await readAll(capture)).toEqual(readingOf(trace.samples));
    expect(capture.damage).toBeNull();
  });

  test('leaves holes for disabled probes, drops those beyond the sample, and resolves escapes', async () => {
    const capture = await open(
      await session(
        'probe2 = CS#\nprobe4 = \\sa=b\\\\\nprobe9 = far\nunitsize = 1',
        [0b0101, 0b0010, 0b1101],
      ),
    );
    expect(namesOf(capture)).toEqual(['CS#', ' a=b\\']);
    expect((await readAll(capture)).changes).toEqual([
      [0, 0],
      [1, 1],
      [2, 2],
    ]);
    expect(capture.timeBase.kind).toBe('unknown-rate');
  });

  test.each([
    ['2.5 MHz', 400],
    ['2 mHz', 500],
    ['4MHz', 250],
    ['1000000', 1000],
    ['0 Hz', null],
  ])('takes the rate %s', async (text, tickNs) => {
    const capture = await open(await session(`samplerate = ${text}\nunitsize = 1`, [0]));
    expect(capture.timeBase.tickNs).toBe(tickNs);
  });

  test('lets a supplied rate win', async () => {
    const capture = await open(await zipOf(members), { sampleRateHz: 1e8 });
    expect(capture.timeBase).toEqual({ kind: 'sampled', tickNs: 10, rate: 'supplied' });
  });

  test('drops a partial last sample, and says so', async () => {
    const capture = await open(await session('unitsize = 2', [1, 0, 2, 0, 3]));
    expect((await readAll(capture)).endTick).toBe(2);
    expect(capture.notes.join()).toMatch(/middle of a sample/);
  });

  test('counts the edges of more than 32 channels', async () => {
    const summary = await describeCapture(
      await open(
        await session(
          'total probes = 34\nunitsize = 5',
          [0, 0, 0, 0, 0, 1, 0, 0, 0, 2, 1, 0, 0, 0, 0],
        ),
      ),
    );
    expect(summary.channels.filter(({ edges }) => edges > 0)).toEqual([
      { name: '0', edges: 1 },
      { name: '33', edges: 2 },
    ]);
    expect(summary.samples).toBe(3);
  });

  test('streams a member that is too large to hold', async () => {
    const samples = new Uint8Array(24 << 20).fill(1, 23_000_000);
    const capture = await open(await session('unitsize = 1', samples));
    expect((await readAll(capture)).edgeTicks).toEqual([23_000_000]);
    expect(
      (await readAll(capture, [0], { fromTick: 22_999_999, toTick: 23_000_001 })).changes,
    ).toEqual([
      [22_999_999, 0],
      [23_000_000, 1],
    ]);
  });

  test.each([
    [{ ...members, version: '3' }, /version "3"/],
    [{ version: '2', metadata: '[device 1]\ntotal analog=1\nanalog1=A0\n' }, /only analog/],
    [{ version: '2', metadata: members.metadata }, /holds no samples/],
    [{ ...members, metadata: '[device 1]\ncapturefile=logic-1\n' }, /unitsize/],
    [
      { ...members, metadata: '[device 1]\ncapturefile=logic-1\nunitsize=4000000000\n' },
      /more than 1024 channels/,
    ],
    [{ 'meta.json': '{}' }, /Export Raw Data/],
    [{ 'notes.txt': 'hello' }, /neither a sigrok nor a DSView/],
  ])('refuses what it cannot read (%#)', async (given, message) => {
    expect(await refusal(await zipOf(given))).toMatch(message);
  });
});

describe('damage', () => {
  test.each([true, false])(
    'stops before a member that fails its CRC (deflated: %s)',
    async (compress) => {
      const zip = await zipOf(members, { compress });
      zip[zip.indexOf('logic-1-5') + 200] ^= 0x10;
      const capture = await open(zip);
      expect(await readAll(capture, undefined, { fromTick: 4000 })).toEqual(
        readingOf(trace.samples, 4000),
      );
      expect(capture.damage).toBeNull();
      expect(await readAll(capture)).toEqual(readingOf(trace.samples, 0, 2000));
      expect(capture.damage).toMatch(/logic-1-5, at byte \d+, fails its CRC/);
    },
  );

  test('does not lose a last member whose name is damaged in the directory', async () => {
    const zip = await zipOf(members);
    zip[zip.lastIndexOf('logic-1-12')] ^= 1;
    const capture = await open(zip);
    expect(await readAll(capture)).toEqual(readingOf(trace.samples));
    expect(capture.damage).toMatch(/directory is unreadable/);
  });

  test('stops at a missing member', async () => {
    const capture = await open(
      await zipOf(
        Object.fromEntries(Object.entries(members).filter(([name]) => name !== 'logic-1-3')),
      ),
    );
    expect((await readAll(capture)).endTick).toBe(1000);
    expect(capture.damage).toMatch(/lacks its member logic-1-3/);
  });

  test.each([
    ['sizes in the headers', () => zipOf(members)],
    [
      'sizes after the data',
      () => written({ channelNames: trace.names, sampleRateHz: 1e6, samples: [rawOf(trace)] }),
    ],
  ])('recovers the front of a cut-off file with %s', async (_, make) => {
    const zip = await make();
    for (const length of [zip.length >> 1, zip.length - 10]) {
      const capture = await open(zip.subarray(0, length));
      const reading = await readAll(capture);
      expect(reading.endTick).toBeGreaterThan(length === zip.length - 10 ? 5999 : 2000);
      expect(reading).toEqual(readingOf(trace.samples, 0, reading.endTick));
      expect(await describeCapture(capture)).toMatchObject({
        partial: true,
        notes: [expect.stringMatching(/cut off.* byte \d+/)],
      });
    }
  });
});

describe('writing', () => {
  const samples = new Uint8Array(9_000_000).map((_, i) => i >> 9);
  const given = {
    channelNames: [...'abcdefghijklmnop', ' q\\'],
    sampleRateHz: 1.5e6,
    samples: [samples],
  };

  test('gives a file that sigrok-cli reads back', async (context) => {
    const sigrok = requireTool(context, 'sigrok-cli');
    const path = save(await written(given));
    const shown = execFileSync(sigrok, ['-i', path, '--show'], { encoding: 'utf8' });
    expect(shown).toContain('Samplerate: 1500000\nChannels: 17\n- a: logic');
    expect(shown).toContain('-  q\\: logic\nLogic unitsize: 3\nLogic sample count: 3000000');
    expect(
      execFileSync(sigrok, ['-i', path, '-O', 'binary'], { maxBuffer: 1e8 }).equals(samples),
    ).toBe(true);
  });

  test('gives the same bytes however the samples are chunked', async () => {
    const chunked = await written({
      ...given,
      samples: [samples.subarray(0, 7), samples.subarray(7)],
    });
    expect(chunked.equals(await written(given))).toBe(true);
  });

  test('fails, and does not hang, when either end does', async () => {
    const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('disk full')) });
    await expect(writeSigrokSession(full, given)).rejects.toThrow('disk full');
    function* failing(): Generator<Uint8Array> {
      yield samples;
      throw new Error('no more');
    }
    await expect(
      writeSigrokSession(new PassThrough().resume(), { ...given, samples: failing() }),
    ).rejects.toThrow('no more');
  });
});
