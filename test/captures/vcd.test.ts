import { describe, expect, test } from 'vitest';
import { describeCapture } from '../../decoders/report/capture-summary.ts';
import { captureFiles, namesOf, readAll } from './reading.ts';

const { open, refusal } = captureFiles();

function dump(variables: string[], body: string, head = '$timescale 1ns $end'): string {
  const declarations = variables.map((variable) => `$var ${variable} $end\n`).join('');
  return `${head}\n${declarations}$enddefinitions $end\n${body}\n`;
}

const changesOf = async (text: string) => (await readAll(await open(text))).changes;
const ONE_WIRE = ['wire 1 ! a'];

describe('declarations', () => {
  test.each([
    ['reg 2 ! d [1:0]', ['d[0]', 'd[1]']],
    ['reg 2 ! d[5:4]', ['d[4]', 'd[5]']],
    ['reg 2 ! d [0:1]', ['d[1]', 'd[0]']],
    ['integer 2 ! d', ['d[0]', 'd[1]']],
    ['wire 2 ! mem[3] [1:0]', ['mem[3][0]', 'mem[3][1]']],
    ['wire 2 ! \\a.b+c [1:0]', ['a.b+c[0]', 'a.b+c[1]']],
  ])('$var %s gives its bits, the rightmost digit first', async (variable, names) => {
    const capture = await open(dump([variable], '#0 b01 !'));
    expect(capture.channels.map(({ name, bus }) => [name, bus?.significance])).toEqual(
      names.map((name, i) => [name, i]),
    );
    expect((await readAll(capture)).changes).toEqual([[0, 1]]);
  });

  test('a bus that was split into wires is regrouped', async () => {
    const { channels } = await open(dump(['wire 1 ! d [3]', 'wire 1 " d [2:2]'], '#0'));
    expect(channels.map(({ bus }) => bus)).toEqual([
      { name: 'd', significance: 1 },
      { name: 'd', significance: 0 },
    ]);
  });

  test('scopes keep equal names apart, and aliases share their changes', async () => {
    const capture = await open(
      '$timescale\n\t10 ps\n$end $scope module tb $end $var wire 1 ! clk $end $comment $var $end ' +
        '$scope module dut $end $var wire 1 ! clk $end $upscope $end $upscope $end $enddefinitions $end #0 0! #4 1!\n',
    );
    expect([namesOf(capture), capture.timeBase]).toEqual([
      ['tb.clk', 'tb.dut.clk'],
      { kind: 'exact', tickNs: 0.01 },
    ]);
    expect((await readAll(capture)).changes).toEqual([
      [0, 0],
      [4, 3],
    ]);
  });

  test('what is no wire is passed over', async () => {
    const capture = await open(
      dump(
        ['real 64 r t', 'string 1 s state', 'wire 0 w none', 'parameter 8 p N', 'wire 1 ! a'],
        '#0 rNaN r sIDLE s b w b11 p 1!',
      ),
    );
    expect([namesOf(capture), (await readAll(capture)).changes, capture.damage]).toEqual([
      ['a'],
      [[0, 1]],
      null,
    ]);
  });

  test.each([
    [dump(['wire 999999999 ! d'], '#0'), /more than 262144 channels/],
    [dump(['wire one ! d'], '#0'), /line 2: expected "\$var/],
    [dump(ONE_WIRE, '#0', '$timescale 1 year $end'), /"1 year" is no timescale/],
    [dump(ONE_WIRE, ''), /no timestamp/],
    [dump(['real 1 ! r'], '#0'), /no logic channels/],
    ['$date today $end\n$var wire 1 ! a', /cut off at line \d/],
    [dump(ONE_WIRE, `#0 b${'1'.repeat(2 << 20)} !`), /token of more than 1 MiB/],
  ])('are refused with the reason (%#)', async (text, message) => {
    expect(await refusal(text)).toMatch(message);
  });
});

describe('values', () => {
  test('identifiers may look like anything', async () => {
    const variables = ['wire 1 # a', 'wire 2 $ b', 'wire 2 b c', 'wire 1 0long d'];
    expect(await changesOf(dump(variables, '#0 1# B10 $ b1 b 00long #7 0# 10long'))).toEqual([
      [0, 0b001101],
      [7, 0b101100],
    ]);
  });

  test('a short vector extends with 0, or with the unknown that leads it', async () => {
    const body = '#0 b1111 ! #1 bz0 ! #2 b0x1 ! #3 bHL ! #4 bUUU1 !';
    expect(await changesOf(dump(['reg 4 ! d'], body))).toEqual([
      [0, 15],
      [1, 14],
      [2, 3],
      [3, 2],
      [4, 3],
    ]);
  });

  test('a first known level is no edge, and unknowns are noted', async () => {
    const capture = await open(dump(ONE_WIRE, '#0 x! #5 1! #6 z! #7 1! #8 0! #9'));
    expect((await readAll(capture)).edgeTicks).toEqual([8]);
    expect(capture.notes.join()).toMatch(/unknown \(x or z\)/);
  });

  test('within a timestamp the last value wins', async () => {
    expect(await changesOf(dump(ONE_WIRE, '#0 0! #5 1! 0! #5 0! #6 1!'))).toEqual([
      [0, 0],
      [6, 1],
    ]);
  });

  test('values ahead of the first timestamp belong to time 0', async () => {
    expect(await changesOf(dump(ONE_WIRE, '$dumpvars 1! $end #10 0!'))).toEqual([
      [0, 1],
      [10, 0],
    ]);
  });

  test('$dumpoff is a gap', async () => {
    const reading = await readAll(
      await open(dump(ONE_WIRE, '#0 0! #5 $dumpoff x! $end #9 $dumpon 1! $end #12 0! #20')),
    );
    expect(reading).toMatchObject({ gaps: [[5, 9]], edgeTicks: [12], endTick: 20 });
  });

  test('a vector and its identifier may lie in different chunks', async () => {
    const body = Array.from(
      { length: 30_000 },
      (_, i) => `#${i} b${(i % 251).toString(2)}${' '.repeat(40)}!`,
    );
    const changes = await changesOf(dump(['reg 8 ! d'], body.join('\n')));
    expect(changes.filter(([tick, levels]) => levels === tick % 251)).toHaveLength(30_000);
  });
});

describe('time', () => {
  const body = '#100 0! #108 1! #120 0! #140 1! #144 0! #248 1! #300';

  test.each([
    [
      '$version Icarus Verilog $end',
      { timeBase: 'exact', sampleRateHz: null, samples: null, durationNs: 2000 },
    ],
    ['$version ChronoVu LA-8 $end', { timeBase: 'inferred', sampleRateHz: 25e6 }],
    ['META samplerate: 50000000', { timeBase: 'stated', sampleRateHz: 50e6, samples: 100 }],
    ['$version Vivado v2020.1 $end', { timeBase: 'per-clock', durationNs: null }],
  ])('after %s', async (head, expected) => {
    expect(
      await describeCapture(await open(dump(ONE_WIRE, body, `${head}\n$timescale 10 ns $end`))),
    ).toMatchObject(expected);
  });

  test('fractional timestamps keep their digits', async () => {
    const capture = await open(dump(ONE_WIRE, '#0 0! #3.2 1! #6.4 0!'));
    const { edgeTicks } = await readAll(capture);
    expect(edgeTicks.map((tick) => (tick * (capture.timeBase.tickNs ?? 0)).toFixed(3))).toEqual([
      '3.200',
      '6.400',
    ]);
  });

  const clock = (halfPeriod: number, toggles = 100): string =>
    Array.from({ length: toggles }, (_, i) => `#${i * halfPeriod} ${i & 1}!`).join('\n');

  test.each([
    ['1 ps', clock(1), /500 GHz/],
    ['1 ps', clock(5), /100 GHz/],
    ['1 s', clock(5), /timescale is 1 s/],
  ])(
    'a dump at %s that counts steps has no times, until their rate is given (%#)',
    async (unit, steps, reason) => {
      const text = dump(ONE_WIRE, steps, `$timescale ${unit} $end`);
      const [bare, timed] = [await open(text), await open(text, { sampleRateHz: 50e6 })];
      expect(bare.timeBase).toEqual({ kind: 'exact', tickNs: null });
      expect(bare.notes.join()).toMatch(reason);
      expect(timed.timeBase).toEqual({ kind: 'exact', tickNs: 20, stepsPerSecond: 50e6 });
      expect(await readAll(timed)).toEqual(await readAll(bare));
    },
  );

  test.each([
    ['a clock of 2 GHz', clock(250)],
    ['a burst of glitches', `${clock(1, 12)}\n#20000`],
    ['a level that is restated', clock(1).replaceAll('1!', '0!')],
  ])('%s is no sign of steps', async (_, changes) => {
    const { timeBase } = await open(dump(ONE_WIRE, changes, '$timescale 1 ps $end'));
    expect(timeBase).toEqual({ kind: 'exact', tickNs: 0.001 });
  });

  test('without a timescale it is not guessed', async () => {
    expect((await open(dump(ONE_WIRE, body, ''))).timeBase.kind).toBe('unknown-rate');
  });

  test('femtoseconds beyond 2^53 cost no memory', async () => {
    const summary = await describeCapture(
      await open(
        dump(ONE_WIRE, '#0 0! #20000000000000000 1! #30000000000000000', '$timescale 1 fs $end'),
      ),
    );
    expect(summary).toMatchObject({ durationNs: 30e9, channels: [{ edges: 1 }] });
  });

  test('an ILA’s windows do not follow on, and its marks are no channels', async () => {
    const variables = ['reg 1 ! a', 'reg 1 ? _TRIGGER', 'reg 1 @ _WINDOW'];
    const capture = await open(
      dump(variables, '#0 0! 1? 1@ #2 1! 0? #4 0! 0@ #6 1!', '$version Vivado v2017.2 $end'),
    );
    expect(await readAll(capture)).toMatchObject({ gaps: [[4, 4]], edgeTicks: [2, 6] });
    expect(namesOf(capture)).toEqual(['a']);
  });
});

test.each([
  ['#15 0!\n', /damaged at line 7: "#15" is earlier/],
  ['0?\n', /damaged at line 7: "0\?" names no declared/],
  ['b102 !\n', /damaged at line 7: "b102" is not a binary/],
  ['hello\n', /damaged at line 7: "hello"/],
  ['#3', /cut off in its last line, after time #20/],
  ['b10', /cut off/],
])('what came before %j is kept', async (ending, message) => {
  const capture = await open(dump(ONE_WIRE, '#0 0!\n#10 1!\n#20 0!') + ending);
  expect(await readAll(capture)).toMatchObject({ edgeTicks: [10], endTick: 20 });
  expect(capture.damage).toMatch(message);
});

test('the edges of a wide dump are counted at once, as reading them would count them', async () => {
  const body = [
    '#0 bx ! 0"',
    `#1 b1${'0'.repeat(98)}1 !`,
    '#2 b1 ! 1" 0"',
    '#3 bz ! 1"',
    '#4 b0 !',
    '#5 $dumpoff bx ! x" $end',
    '#7 $dumpon b1 ! 0" $end',
    '#8 1"',
    '#9',
  ];
  const capture = await open(
    dump(['reg 100 ! wide', 'wire 1 " a', 'wire 1 " alias'], body.join('\n')),
  );
  const summary = await describeCapture(capture);
  const moving = summary.channels
    .filter(({ edges }) => edges > 0)
    .map(({ name, edges }) => `${name} ${edges}`);
  expect(moving).toEqual(['wide[0] 1', 'wide[99] 1', 'a 2', 'alias 2']);
  expect(await describeCapture({ ...capture, countEdges: undefined })).toEqual(summary);
});
