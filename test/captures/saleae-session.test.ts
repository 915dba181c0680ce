import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { randomTrace, salChannel, salMembers, zipOf } from './exports.ts';
import { captureFiles, namesOf, readAll, readingOf } from './reading.ts';

const { folder, open, refusal } = captureFiles();
const trace = randomTrace(2, 1000);
const sessionOf = async (channel: Uint8Array) =>
  open(await zipOf({ 'meta.json': '{}', 'digital-3.bin': channel }));

afterEach(() => vi.unstubAllEnvs());

test('runs of any length give their edges, wherever the chunks are cut', async () => {
  const lengths = fc.oneof(
    fc.integer({ min: 1, max: 130 }),
    fc.constantFrom(8192, 8193, 32_767, 32_768, 2 ** 31, 2 ** 40),
  );
  const chunks = fc.array(fc.tuple(fc.nat(1), fc.array(lengths, { minLength: 1 })), {
    minLength: 1,
  });
  const agrees = fc.asyncProperty(chunks, fc.constantFrom(1, 2, 3), async (given, version) => {
    const changes: number[][] = [];
    let tick = 0;
    for (const [first, runs] of given) {
      runs.forEach((length, i) => {
        const level = (first + i) % 2;
        if (level !== changes.at(-1)?.[1]) changes.push([tick, level]);
        tick += length;
      });
    }
    const capture = await sessionOf(salChannel(given, 5e8, { version }));
    expect(await readAll(capture)).toMatchObject({ changes, endTick: tick });
    expect([namesOf(capture), capture.damage]).toEqual([['Channel 3'], null]);
  });
  await fc.assert(agrees, { seed: 5, numRuns: 40 });
});

test('only what lies between the trim points counts', async () => {
  const capture = await open(
    await zipOf(salMembers(trace, { start: 24_000, trim: [24_600, 24_899] })),
  );
  expect(await readAll(capture)).toEqual(readingOf(trace.samples.slice(600, 900)));
  expect(capture.notes.join()).toMatch(/at 0.001025 s in the file/);
});

test('a long channel is unpacked once it has been read far in several times, and reads the same', async () => {
  const TMPDIR = join(folder, 'tmp');
  mkdirSync(TMPDIR);
  vi.stubEnv('TMPDIR', TMPDIR);
  // 70,001 edges and 210,003 samples a chunk.
  const runs = Array.from({ length: 70_001 }, () => 3);
  const capture = await sessionOf(
    salChannel(
      Array.from({ length: 30 }, (_, i) => [i % 2, runs]),
      1e8,
    ),
  );
  const unpacked: number[] = [];
  for (const fromTick of [6_000_000, 5_670_081, 5_670_080, 300, 4_200_060]) {
    const { changes } = await readAll(capture, [0], { fromTick, toTick: fromTick + 90 });
    const samples = Array.from({ length: 90 }, (_, i) => Math.floor((fromTick + i) / 3) % 2);
    expect(changes).toEqual(
      readingOf(samples).changes.map(([tick, level]) => [fromTick + tick, level]),
    );
    unpacked.push(readdirSync(TMPDIR).length);
  }
  await capture.close();
  expect([unpacked, readdirSync(TMPDIR), capture.damage]).toEqual([[0, 0, 1, 1, 1], [], null]);
});

test('says where Logic 2 has filtered glitches', async () => {
  const entry = (deviceChannel: number, enabled: boolean) => ({
    channel: { type: 'Digital', deviceChannel },
    filter: { enabled },
  });
  const glitchFilter = { enabled: true, channels: [entry(0, false), entry(2, true)] };
  const meta = JSON.stringify({ data: { captureSettings: { glitchFilter } } });
  const { notes } = await open(await zipOf({ ...salMembers(trace), 'meta.json': meta }));
  expect(notes.join()).toMatch(/glitch filter was on for Channel 2,/);
});

describe('damage', () => {
  /** The header takes 51 bytes. In version 3, the second chunk begins at 79; in version 1, at 149. */
  const sound = (version: number): Buffer =>
    salChannel(
      [
        [0, [4, 6]],
        [0, [5, 5]],
      ],
      1e6,
      { version },
    );
  const changed = (version: number, at: number, byte: number): Buffer =>
    sound(version).fill(byte, at, at + 1);

  test.each([
    [changed(3, 79, 11), /byte 79 of its member digital-3.bin: a chunk starts at sample 11/],
    [changed(3, 87, 5), /impossible length/],
    [changed(3, 94, 0xff), /impossible length/],
    [changed(3, 95, 2), /starts at level 2/],
    [changed(3, 97, 3), /ends before its last chunk does/],
    [changed(3, 105, 5), /do not add up to its 10 samples/],
    [changed(3, 106, 0x44), /do not add up/],
    [changed(3, 43, 1), /data follows the last chunk/],
    [sound(3).subarray(0, 79), /ends before/],
    [changed(1, 165, 9), /byte 149 .* impossible length/],
    [changed(1, 199, 3), /index of a chunk/],
  ])('the chunks ahead of it are kept, and no more (%#)', async (channel, message) => {
    const capture = await sessionOf(channel);
    expect(await readAll(capture)).toMatchObject({ edgeTicks: [4], endTick: 10 });
    expect(capture.damage).toMatch(message);
  });

  test.each([
    [salMembers(trace, { trim: [0, 1500] }), /ends at sample 1000 of 1501/],
    [
      { ...salMembers(trace), 'digital-2.bin': salChannel([[0, [700]]], trace.rateHz) },
      /ends at sample 700 of 1000/,
    ],
  ])('a channel that ends early is reported (%#)', async (members, message) => {
    const capture = await open(await zipOf(members));
    await readAll(capture);
    expect(capture.damage).toMatch(message);
  });

  test.each([
    ['meta.json', ['Channel 0', 'Channel 2'], /lacks a readable meta.json/],
    ['digital-0.bin', ['P1'], /lacks the samples of P0/],
  ])('the loss of %s is reported', async (lost, names, message) => {
    const members = Object.entries(salMembers(trace)).filter(([name]) => name !== lost);
    const capture = await open(await zipOf(Object.fromEntries(members)));
    expect(namesOf(capture)).toEqual(names);
    expect(capture.damage).toMatch(message);
  });

  test.each([
    [salMembers(trace, { version: 4 }), /version 4.*\n.*Export Raw Data/],
    [{ ...salMembers(trace), 'digital-0.bin': sound(3) }, /not sampled at one rate/],
    [{ 'meta.json': '{}', 'digital-0.bin': sound(3).subarray(0, 45) }, /damaged in the header/],
  ])('what cannot be read is refused (%#)', async (members, message) => {
    expect(await refusal(await zipOf(members))).toMatch(message);
  });
});
