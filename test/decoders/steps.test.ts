/** A simulated bench that dumps at each half clock, under a timescale of 1 ps. */
import { expect, test } from 'vitest';
import { analyze } from '../../decoders/index.ts';
import { captureFiles } from '../captures/reading.ts';

const [LINE_CLOCKS, FIELD_LINES] = [40, 30];
const steps = Array.from({ length: 2 * LINE_CLOCKS * FIELD_LINES * 3 }, (_, step) => {
  const clock = step >> 1;
  const [hsync, vsync] = [clock % LINE_CLOCKS >= 2, (clock / LINE_CLOCKS) % FIELD_LINES >= 2];
  return `#${step} ${step & 1}c ${Number(hsync)}h ${Number(vsync)}v\n`;
});
const wires = ['c dclk', 'h hsync', 'v vsync'].map((wire) => `$var wire 1 ${wire} $end\n`);
const path = captureFiles().save(
  `$timescale 1ps $end\n${wires.join('')}$enddefinitions $end\n${steps.join('')}`,
);

async function outcomeOf(options: object) {
  const { checks, video, provenance } = await analyze(path, { panel: 'a027dn02', ...options });
  const statuses = Object.fromEntries(checks.map(({ id, status }) => [id, status]));
  return { statuses, clockHz: video[0].clockHz, command: provenance.command.slice(4).join(' ') };
}

test('only its counts are judged', async () => {
  expect(await outcomeOf({})).toMatchObject({
    statuses: {
      'capture.samplerate': 'inconclusive',
      'clock.frequency': 'skipped',
      'hsync.setup': 'skipped',
      'h.period': 'fail',
    },
    clockHz: null,
  });
});

test.each([
  [{ pixelClockHz: 27e6 }, '--pixel-clock 27000000'],
  [{ sampleRateHz: 54e6 }, '--samplerate 54000000'],
])('%j times it', async (options, command) => {
  expect(await outcomeOf(options)).toMatchObject({
    statuses: { 'clock.frequency': 'pass', 'hsync.setup': 'pass' },
    clockHz: 27e6,
    command,
  });
});

test('a stated clock needs a DCLK', async () => {
  await expect(outcomeOf({ pixelClockHz: 27e6, map: 'dclk=none' })).rejects.toThrow(
    /no running DCLK/,
  );
});
