import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openCapture } from '../../captures/open.ts';
import { dslMembers, randomTrace, saleaeFile, zipOf } from './exports.ts';
import { captureFiles, namesOf, readAll, readingOf } from './reading.ts';

const { folder, open, refusal } = captureFiles();

describe('DSView', () => {
  const header = (keys: string): string =>
    `[version]\nversion = 2\n[header]\n  probe0 = a\n  probe5 = b\n${keys}\n`;
  const planes = {
    'L-0/0': Uint8Array.of(0x02),
    'L-0/1': Uint8Array.of(0, 1),
    'L-5/0': Uint8Array.of(0),
    'L-5/1': Uint8Array.of(0xff, 0xff),
  };

  test('joins blocks of any length, earliest sample lowest, and trusts the data over the count', async () => {
    const capture = await open(await zipOf({ header: header('total samples = 1000'), ...planes }));
    expect(await readAll(capture)).toMatchObject({
      changes: [
        [0, 0],
        [1, 1],
        [2, 0],
        [8, 2],
        [16, 3],
        [17, 2],
      ],
      endTick: 24,
    });
    expect(capture.damage).toBeNull();
  });

  test('reads across many blocks of transitions', async () => {
    const trace = randomTrace(3, 70_001);
    const { changes } = await readAll(await open(await zipOf(dslMembers(trace, 5000))));
    expect(changes.join()).toBe(readingOf(trace.samples).changes.join());
  });

  test.each([
    ['12.500000 MHz', 12.5e6],
    ['1.50000 MHz', 1.05e6],
    ['12.5 MHz', 12.5e6],
    ['500 KHz', 5e5],
  ])('reads the rate %s', async (text, hz) => {
    const capture = await open(await zipOf({ header: header(`samplerate = ${text}`), ...planes }));
    expect(capture.timeBase.tickNs).toBe(1e9 / hz);
  });

  test('reads version 1, which interleaves', async () => {
    const capture = await open(
      await zipOf({ header: header('unitsize = 1'), data: Uint8Array.of(0x20, 0x03) }),
    );
    expect((await readAll(capture)).changes).toEqual([
      [0, 2],
      [1, 1],
    ]);
  });

  test('ends where a channel’s blocks do, and says so', async () => {
    const capture = await open(
      await zipOf({ header: header(''), ...planes, 'L-0/2': Uint8Array.of(1) }),
    );
    expect((await readAll(capture)).endTick).toBe(24);
    expect(capture.damage).toMatch(/lacks data for channel b/);
  });

  test('refuses an oscilloscope capture', async () => {
    expect(await refusal(await zipOf({ header: header('device mode = 1') }))).toMatch(
      /Logic Analyzer mode/,
    );
  });
});

describe('Saleae binary', () => {
  let count = 0;
  function exported(files: Record<string, Uint8Array>): string {
    const path = join(folder, `export-${count++}`);
    mkdirSync(path);
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(path, name), bytes);
    return path;
  }
  const chunk = (begin: number, end: number, ...times: number[]) => ({
    level: 0,
    begin: begin / 1e6,
    end: end / 1e6,
    times: times.map((us) => us / 1e6),
  });
  const file = saleaeFile([chunk(0, 10, 2, 3, 5)]);
  const analog = Buffer.from(file).fill(1, 12, 13);

  test('is opened by its folder or any file in it, with its channels in numeric order', async () => {
    const path = exported({
      'digital_10.bin': file,
      'digital_2.bin': file,
      'analog_0.bin': analog,
    });
    for (const given of [path, join(path, 'digital_10.bin'), join(path, 'analog_0.bin')]) {
      const capture = await openCapture(given);
      expect([namesOf(capture), capture.files.length]).toEqual([['2', '10'], 2]);
    }
  });

  test('ends with the first channel to end', async () => {
    const capture = await openCapture(
      exported({ 'digital_0.bin': file, 'digital_1.bin': saleaeFile([chunk(0, 7)]) }),
    );
    expect(await readAll(capture)).toMatchObject({ edgeTicks: [2, 3, 5], endTick: 7 });
  });

  test('the time between chunks is a gap, unless they touch', async () => {
    const chunks = [chunk(0, 4, 2), chunk(9, 12, 10), { ...chunk(12, 20, 15), level: 1 }];
    const capture = await openCapture(exported({ 'digital_0.bin': saleaeFile(chunks, 1e6) }));
    expect(await readAll(capture)).toMatchObject({
      gaps: [[4, 9]],
      edgeTicks: [2, 10, 15],
      endTick: 20,
    });
    expect(capture.timeBase).toEqual({ kind: 'sampled', tickNs: 1000, rate: 'stated' });
  });

  test.each([
    [file.subarray(0, -3), /digital_0.bin is cut off at byte 65, after 2 of 3/],
    [saleaeFile([chunk(0, 10, 2, 3, 1)]), /digital_0.bin is damaged at byte 60/],
  ])('keeps what came before damage (%#)', async (bytes, message) => {
    const capture = await openCapture(exported({ 'digital_0.bin': bytes }), { sampleRateHz: 1e6 });
    expect((await readAll(capture)).edgeTicks[0]).toBe(2);
    expect(capture.damage).toMatch(message);
  });

  test('refuses an analog export and an unknown version', async () => {
    await expect(openCapture(exported({ 'analog_0.bin': analog }))).rejects.toThrow(
      /digital channels/,
    );
    await expect(
      openCapture(exported({ 'digital_0.bin': Buffer.from(file).fill(7, 8, 9) })),
    ).rejects.toThrow(/version 7/);
  });
});
