import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CFile } from '../../../../decoders/hosts/c/c-file.ts';
import { bytesOf } from '../../../../decoders/hosts/c/literals.ts';
import { elementsOf } from '../../../../decoders/hosts/c/statements.ts';
import { spell } from '../../../../decoders/hosts/c/tree.ts';

const parse = (text, defines = {}) =>
  new CFile({ name: 'a.c', text }, { defines: new Map(Object.entries(defines)) });

/** The last value given to `x`, or the names and lines of what it lacks. */
function x(text, defines = {}) {
  const file = parse(text, defines);
  const assignment = file.assignments.findLast(({ target }) => target === 'x');
  const { value, unknowns } = file.evaluate(assignment.value, assignment);
  return value ?? unknowns.map(({ name, line }) => `${name}:${line}`).join(' ');
}

describe('expressions', () => {
  test.each([
    ['0x1E + 0X10 + 010 + 0b11 + 1UL', 58],
    ["9'000'000", 9e6],
    ['7 / 2 * 2', 6],
    ['-7 / 2', -3],
    ['6.5 * 1e6', 6.5e6],
    ['7 / 2.0f', 3.5],
    ['1 << 31 | 1', 2147483649],
    ['1 + 2 << 3 & 0xF0', 16],
    ['~0x0F & 0xFF', 0xf0],
    ['(uint8_t)(479 >> 0)', 223],
    ['(unsigned int)2.9 + static_cast<uint16_t>(1.5)', 3],
    ["'A' + '\\n'", 75],
    ['1 > 2 ? unknown : !0', 1],
    ['unknown && 0', 0],
    ['BIT(4) + true', 17],
    ['a + 1 + b->c', 'a:1 b.c:1'],
    ['rate(3)', 'rate:1'],
    ['1 / 0', 'null:1'],
    ['1 2', 'null:1'],
    ['08', 'null:1'],
  ])('%s', (expression, expected) => expect(x(`x = ${expression};`)).toBe(expected));

  test('integer arithmetic agrees with JavaScript’s big integers', () => {
    const { sum } = fc.letrec((tie) => ({
      sum: fc.oneof(
        { maxDepth: 3 },
        fc.integer({ min: 1, max: 20 }).map(String),
        fc.tuple(tie('sum'), fc.constantFrom(...'+-*&|^'), tie('sum')).map((p) => p.join(' ')),
        fc.tuple(tie('sum'), fc.constantFrom('/ 3', '% 7')).map(([a, b]) => `(${a}) ${b}`),
      ),
    }));
    const agrees = (text) => x(`x = ${text};`) === Number(eval(text.replace(/\d+/g, '$&n')));
    fc.assert(fc.property(sum, agrees), { seed: 1, numRuns: 300 });
  });
});

describe('the preprocessor', () => {
  test.each([
    ['#define A 1 + \\\n 2 // three\nx = A * 2;', 5],
    ['#define F(a, b) ((a) * (b))\nx = F(F(1, 2), (3 + 4));', 14],
    ['#define F (2)\n#define G(a) a\nx = G(F) + G;', 'G:3'],
    [
      '#define W_7 800\n#define CAT(a, b) a##b\n#define W(n) CAT(W_, n)\n#define N 7\nx = W(N);',
      800,
    ],
    ['#define SUM(a, ...) a + LAST(__VA_ARGS__)\n#define LAST(a, b) b\nx = SUM(1, 2, 3);', 4],
    ['#define A B\n#define B A\nx = A;', 'A:2'],
    ['#define A 1\n#undef A\n#define A 2\nx = A;', 2],
    ["#if 0\nit's prose\n#if 1\n#endif\n#elif 2 > 1\nx = 1;\n#else\nx = 2;\n#endif", 1],
    ['#define A\n#if defined A && !defined(B)\nx = 1;\n#else\nx = 2;\n#endif', 1],
    ['#include "a.h"\n#ifndef A\n#define A 4\n#endif\nx = A;', 4],
    ['#include "a.h"\n// #define A\n#ifdef A\n#define W 1\n#else\n#define W 2\n#endif\nx = W;', 2],
    ['#if WIDE\n#define W 1\n#else\n#define W 1\n#endif\nx = W;', 1],
    ['#if WIDE\n#define W 1\n#else\n#define W 2\nx = W;\n#endif', 2],
  ])('%j', (text, expected) => expect(x(text)).toBe(expected));

  test.each(['#if WIDE', '#include "a.h"\n#ifdef WIDE', '#if IS_ENABLED(WIDE)'])(
    'does not guess at %j',
    (condition) => {
      const text = `${condition}\n#define W 800\n#else\n#define W 480\n#endif\nx = W;`;
      expect(x(text)).toMatch(/^WIDE:/);
      expect([x(text, { WIDE: 1 }), x(text, { WIDE: null })]).toEqual([800, 480]);
    },
  );

  test('says when it takes a name as not defined', () => {
    expect(parse('#ifdef A\n#endif').assumptions).toEqual([
      expect.stringMatching(/not defined.*: A\./),
    ]);
  });

  test('a given value wins over the file', () => {
    expect(x('#define A 1\nx = A;', { A: 2 })).toBe(2);
  });

  const doubling = Array.from({ length: 40 }, (_, i) => `#define A${i} A${i + 1} A${i + 1}\n`);
  const chain = Array.from({ length: 99 }, (_, i) => `#define A${i} A${i + 1}\n`);
  test.each([
    [`${doubling.join('')}A0`, /without end/],
    [`${chain.join('')}A0`, /macros nest/],
    [`#define F(a) a\n${'F('.repeat(500)}`, /macros nest/],
    ['('.repeat(500), /brackets nest/],
    ['#if 1\n'.repeat(500), /#if nests/],
    ['\n#if 1', /line 2: this #if has no #endif/],
    ['#else', /#else has no #if/],
    ['\n\n/* x', /line 3: a comment never ends/],
  ])('refuses %#', (text, message) => expect(() => parse(text)).toThrow(message));
});

describe('variables', () => {
  test.each([
    ['const int w = 480; void f() { x = w + 1; }', 481],
    ['enum { A, B = 5, C }; x = A + C;', 6],
    ['struct s p = { .size = { .w = 4 } }; void f() { x = p.size.w; }', 4],
    ['void f() { int w; w = 3; x = w; }', 3],
    ['void f() { int w = 3; w += 1; x = w; }', 'w:1'],
    ['void f() { int w = 3; if (a) w = 4; x = w; }', 'w:1'],
    ['int w = 3; void g() { w = 4; } void f() { x = w; }', 'w:1'],
    ['void g() { int w = 4; } void f(int w) { x = w; }', 'w:1'],
    ['int a = b; int b = a; x = a;', expect.stringMatching(/^[ab]:1/)],
  ])('%s', (text, expected) => expect(x(text)).toEqual(expected));
});

describe('statements', () => {
  test('initialisers and assignments give the same targets', () => {
    const file = parse(`static const T a[2] PROGMEM = { { .b = 1 }, [1] = { .c.d = 2 } };
      void f() { p->q.r = 3; T e{ .g = 4 }; }`);
    const scalars = file.assignments.filter(({ value }) => !elementsOf(value));
    expect(scalars.map(({ target, value, at }) => [target, spell(value), at.line])).toEqual([
      ['a[0].b', '1', 1],
      ['a[1].c.d', '2', 1],
      ['p.q.r', '3', 2],
      ['e.g', '4', 2],
    ]);
  });

  test('a table keeps its entries, compound literals included', () => {
    const [table] = parse('cmd_t init[] = { {0x3A, (uint8_t []){0x55, 1}, 2}, };').assignments;
    const [, bytes] = elementsOf(elementsOf(table.value)[0].value);
    expect(elementsOf(bytes.value).map(({ value }) => spell(value))).toEqual(['0x55', '1']);
  });

  test('calls come in order, with the function that makes them', () => {
    const { calls } = parse('void init(int n) { bus->write(1, f(2)); if (n) delay(5); }');
    expect(calls.map(({ name, args, scope }) => [name, args.map(spell), scope.owner])).toEqual([
      ['write', ['1', 'f(2)'], 'init'],
      ['f', ['2'], 'init'],
      ['delay', ['5'], 'init'],
    ]);
  });

  test('a macro that the file never uses is read too', () => {
    const { assignments } = parse('#define T() { .w = W }\n#define W 4');
    expect(assignments.map(({ target, value }) => [target, spell(value)])).toContainEqual([
      'T.w',
      '4',
    ]);
  });

  test('strings give their bytes', () => {
    expect(bytesOf(String.raw`"\x11\0A\n\\"`)).toEqual([0x11, 0, 65, 10, 92]);
  });
});
