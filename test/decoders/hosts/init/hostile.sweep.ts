import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../../captures/input-error.ts';
import { readInit } from '../../../../decoders/hosts/init/read.ts';
import { targetOf } from '../../../../decoders/hosts/init/target.ts';
import { loadPanel } from '../../../../decoders/panels/load.ts';
import { EXAMPLES } from './examples.ts';
import { target } from './reading.ts';

const words = targetOf(await loadPanel('a027dn02'));

/** Whole bytes and words, or else an InputError. */
function expectSound(text: string) {
  for (const each of [target, words]) {
    try {
      const values = readInit({ name: 'x', text }, each).steps.flatMap((step) => {
        if (step.kind === 'delay') return Number.isFinite(step.ms) && step.ms > 0 ? [] : NaN;
        return step.kind === 'word' ? [step.word >> 8] : [step.opcode, ...step.parameters];
      });
      expect(values.filter((value) => (value & 0xff) !== value)).toEqual([]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

const PIECES = [
  ...'{}()[],;:=&*-"\'#\\\n',
  ...'0 255 -1 1e99 0.5 if else for case def do NULL b" """ /*'.split(' '),
];

it('survives any few edits of a driver', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...PIECES));
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.values(EXAMPLES)),
      fc.array(edit, { minLength: 1, maxLength: 5 }),
      (text, edits) => {
        const tokens = text.split(/\b/);
        for (const [at, length, piece] of edits)
          tokens.splice(at % (tokens.length + 1), length, piece);
        expectSound(tokens.join(''));
      },
    ),
    { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  );
});

const chain = (count: number, link: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => link(i)).join('\n');

it.each([
  [
    'helpers that double',
    `${chain(40, (i) => `void f${i}() { f${i + 1}(); f${i + 1}(); f${i + 1}(); cmd(1); }`)}`,
  ],
  [
    'arrays that hold each other',
    `${chain(30, (i) => `init${i}[] = { ${`init${(i + 1) % 30}, `.repeat(30)} };`)}`,
  ],
  ['a deep chain of conditions', `${'if (a) '.repeat(20_000)} cmd(1);`],
  ['one long line of bytes', '11 '.repeat(150_000)],
  ['one long name', `${'comm'.repeat(20_000)}x(1);`],
  ['an endless loop', 'for (i = 0; ; i++) cmd(1); for (i = 0; i < 9; i++) { i--; cmd(2); }'],
])('stays bounded on %s', (_, text) => {
  expectSound(text);
});

it.each([
  [
    'a variable that is set and used often',
    `${'x = 1;'.repeat(900)}\nf() { ${'cmd(x);'.repeat(6000)} }`,
  ],
  [
    'a table that many functions send',
    `init[] = { ${'{ 1, { 2 }, 1 },'.repeat(2000)} }; ${chain(600, (i) => `f${i}() { run(init); }`)}`,
  ],
])('counts the work of %s', (_, text) => {
  expect(() => readInit({ name: 'x', text }, target)).toThrow('too intricate');
});

it('refuses a text of megabytes unread', () => {
  expect(() => readInit({ name: 'x', text: '11;'.repeat(2 << 20) }, target)).toThrow('over 4 MiB');
});

it.each([
  ['bytes', '1 '.repeat(1 << 20)],
  ['empty lines', `${'\n'.repeat(1 << 20)}cmd(1);`],
  ['a string', `INIT = b"${'a'.repeat(3 << 20)}"`],
  ['what macros make', `#define A ${'a=1;'.repeat(1000)}\nf(); ${'A '.repeat(130)}`],
])('counts %s against one limit', (_, text) => {
  expect(() => readInit({ name: 'x', text }, target)).toThrow('far more than a driver');
});
