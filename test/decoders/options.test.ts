import { expect, test } from 'vitest';
import { analyze, InputError, loadPanel } from '../../decoders/index.ts';
import { OPTION_NAMES } from '../../decoders/options/options.ts';
import { runCli } from '../cli/run-cli.ts';

const CAPTURE = 'captures/samples/init-only.sr';

async function refusal(options: object): Promise<string> {
  const error = await analyze(CAPTURE, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test.each([
  ['edge', 'RISING', "'RISING'", 'one of rising, falling'],
  ['encoding', 'rgb', "'rgb'", 'rgb565'],
  ['fromNs', -1, '-1', 'nanoseconds, zero or more'],
  ['toNs', NaN, 'NaN', 'nanoseconds'],
  ['glitchNs', '10ns', "'10ns'", 'a number of nanoseconds'],
  ['skewNs', Infinity, 'Infinity', 'nanoseconds'],
  ['pixelClockHz', 0, '0', 'hertz, above zero'],
  ['spiBits', 8.5, '8.5', 'a whole number from 1 to 4096'],
  ['spiBits', 4097, '4097', 'a whole number from 1 to 4096'],
  ['weave', 'false', "'false'", 'true or false'],
  ['ignore', 'h.sync', "'h.sync'", 'an array of strings'],
  ['ignore', [1], '[ 1 ]', 'an array of strings'],
  ['map', { dclk: 0 }, '{ dclk: 0 }', 'a string'],
  ['panel', { id: 'a027dn02' }, "{ id: 'a027dn02' }", 'loadPanel'],
  ['evidence', 'yes', "'yes'", 'true or false'],
  ['onFrame', 'out', "'out'", 'a function'],
])('%s: %j is refused with a remedy', async (name, value, shown, remedy) => {
  const [problem, advice] = (await refusal({ [name]: value })).split('\n');
  expect(problem).toBe(`The option ${name} cannot be ${shown}.`);
  expect(advice).toContain(remedy);
});

test.each(OPTION_NAMES)('%s takes no NaN', async (name) => {
  expect(await refusal({ [name]: NaN })).toContain('NaN');
});

test.each([
  [{ view: 'panel' }, '--view panel needs to know the panel'],
  [{ init: '055F', panel: null }, '--init needs to know the panel'],
  [{ pixelClockHz: 151e6 }, '--pixel-clock is too far above the sample rate'],
  [{ fromNs: 5, toNs: 5 }, '--to is not later than --from'],
  [{ toNs: 0 }, '--to is not later than the start'],
  [{ ignore: ['h.synk'] }, 'no check "h.synk"'],
])('%j cannot work', async (options, message) => {
  expect(await refusal(options)).toContain(message);
});

test('null, an endless window, a loaded panel and keys of the caller’s own are taken', async () => {
  const expected = await analyze(CAPTURE, { panel: 'a027dn02' });
  const panel = await loadPanel('a027dn02');
  expect(
    await analyze(CAPTURE, { panel, init: null, edge: null, sampleRateHz: null, board: 7 }),
  ).toEqual(expected);
  expect((await analyze(CAPTURE, { panel, toNs: Infinity })).commands).toEqual(expected.commands);
});

test('the repeat command gives every flag of the analysis, in its released order', async () => {
  const flags = (
    '--panel a027dn02 --mode ups051 --map cs=CS,scl=SCL,sda=SDA --samplerate 50000000 ' +
    '--spi-bits 16 --encoding grey --byte-order YCbYCr --invert --edge falling ' +
    '--pixel-clock 1000000 --init 055F --view wire --weave --from 0ns --to 1000000ns ' +
    '--glitch 1.5ns --skew 2ns --ignore h.sync,v.sync'
  ).split(' ');
  const { stdout } = await runCli(['analyze', CAPTURE, ...flags, '--json', '-']);
  expect(JSON.parse(stdout).provenance.command).toEqual(['analyze', 'init-only.sr', ...flags]);
});

test('spiBits may be more than a number holds', async () => {
  const { commands } = await analyze(CAPTURE, { spiBits: 64 });
  expect(commands.map(({ word }) => word)).toEqual([0x051e, 0x055e, 0x040b, 0x055f]);
});
