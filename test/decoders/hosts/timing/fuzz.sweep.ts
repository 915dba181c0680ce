/** Whatever the text, the answer is a timing that makes sense or an InputError. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../../captures/input-error.ts';
import { HOST_FORMATS } from '../../../../decoders/hosts/timing/formats/list.ts';
import { chooseTiming } from '../../../../decoders/hosts/timing/read.ts';
import { countsOf, read } from './sources.ts';

const SVGA = chooseTiming(
  read('Modeline "mode" 40 800 840 968 1056 600 601 605 628 +hsync -vsync'),
);
const SCRAPS = [
  ...'{}()[]<>;,=.&*#"\'\\\n:-$!|?/',
  ...[
    '\n#if A\n',
    '\n#else\n',
    '\n#endif\n',
    '\n#define A ',
    '\n#define B(x, ...) x##A #x ',
    'B(',
    'A',
    '/*',
    '*/',
  ],
  ...[
    '1e999',
    '0x',
    '-1',
    '.5',
    'enum',
    'case',
    '++',
    'constructor',
    '__proto__',
    '&a ',
    '*a',
    '<<: ',
    '${a}',
    '\n#if defined',
  ],
];

function outcomeOf(text: string): 'read' | 'refused' {
  try {
    for (const timing of read(text)) {
      const isSound = (n) =>
        n === null ? timing.unresolved.length > 0 : Number.isInteger(n) && n >= 0;
      expect(countsOf(timing).every(isSound), text).toBe(true);
    }
    return 'read';
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

test.each(HOST_FORMATS.map((format) => [format.id, format]))('damaged %s', (_, format) => {
  const source = format.write(SVGA).join('\n');
  const damage = fc.tuple(fc.nat(source.length), fc.nat(6), fc.constantFrom('', ...SCRAPS));
  const outcomes = fc
    .sample(fc.array(damage, { minLength: 1, maxLength: 6 }), {
      seed: 14,
      numRuns: 150,
    })
    .map((cuts) =>
      cuts.reduce(
        (text, [at, length, scrap]) => text.slice(0, at) + scrap + text.slice(at + length),
        source,
      ),
    )
    .map(outcomeOf);
  expect(new Set(outcomes)).toEqual(new Set(['read', 'refused']));
});

test.each([
  ['signs', `t c = { .hsync_back_porch = ${'- '.repeat(20_000)}1 };`],
  ['conditions', `t c = { .hsync_back_porch = ${'1 ? 1 : '.repeat(20_000)}1 };`],
  [
    'constants',
    `${Array.from({ length: 99 }, (_, i) => `int a${i} = a${i + 1} + a${i + 1};`).join('')} c.hsync_back_porch = a0;`,
  ],
  ['macro calls', `t { hback-porch = <${'DT_FREQ_K('.repeat(120)}1${')'.repeat(120)}>; };`],
  ['nodes', `${'a { '.repeat(20_000)} hback-porch = <1>;`],
  [
    'labels',
    `l0: a { hback-porch = <1>; };${Array.from({ length: 20_000 }, (_, i) => `&l${i} { l${i + 1}: a { }; };`).join('')}`,
  ],
  ['YAML lists', `platform: st7701s\na: ${'['.repeat(20_000)}`],
  ['YAML merges', 'display: &a\n  platform: st7701s\n  <<: [*a, *a]'],
  ['substitutions', 'substitutions: { a: $a$a }\ndisplay:\n  platform: st7701s\n  dimensions: $a'],
])('endless %s give no value and no crash', (name, text) => {
  const outcome = outcomeOf(text);
  if (outcome === 'read') expect(read(text)[0].unresolved, name).not.toEqual([]);
});

test('a file of any size is not read', () => {
  expect(() => read(' '.repeat(5 << 20))).toThrow('over 4 MiB');
  expect(() => read('c.hsync_back_porch = 1;'.repeat(5000))).toThrow('thousands of timings');
});

test('counts each modeline of a long log once', () => {
  expect(read('Modeline "a" 9 480 482 523 525 272 274 284 286\n'.repeat(800))).toHaveLength(800);
});
