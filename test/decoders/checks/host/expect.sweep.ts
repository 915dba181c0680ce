import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderDeviceTree } from '../../../../cli/reports/linux/device-tree.ts';
import { renderDrmMode } from '../../../../cli/reports/linux/drm-mode.ts';
import { HOST_FORMATS } from '../../../../decoders/hosts/timing/formats/list.ts';
import { BLANKINGS, bordered, painted, photo, simulate, testCard } from '../../../board/index.ts';
import { scratchFolder } from '../../../environment.ts';
import { analyzeBoard, difference, keepIn, messagesWith, statusesOf } from '../../analyze-board.ts';
import { applyFix, read } from '../../hosts/timing/sources.ts';
import { saved, sourceOf, timingOf, videoOf } from './hosts.ts';

const scratch = scratchFolder();
const ASKED = timingOf(9e6, [6, 15, 64, 10], [3, 5, 24, 2]);
const RATE = { sampleRateHz: 100e6 };
const RESTING = { untidiness: { blanking: 'rest' } };
const white = painted(() => [255, 255, 255]);

const changed = (axis, counts) => ({ ...ASKED, [axis]: { ...ASKED[axis], ...counts } });

function hold(video, { text = sourceOf(ASKED), board = {}, analyzer = {}, ...options } = {}) {
  return analyzeBoard(
    { video, ...board },
    { ...RATE, ...analyzer },
    { expect: saved(scratch, text), ...options },
  );
}

test.each(HOST_FORMATS.map(({ id }) => id))(
  'a host that does as its %s says passes',
  async (id) => {
    const report = await hold(videoOf(ASKED), { text: sourceOf(ASKED, id) });
    expect([report.verdict, report.causes]).toEqual(['pass', []]);
    expect(report.host).toMatchObject({ format: id, h: ASKED.h });
  },
);

test('no healthy board fails, however untidy it is and however it is sampled', async () => {
  const boards = fc.record({
    seed: fc.nat(),
    sampleRateHz: fc.constantFrom(24e6, 25e6, 36e6, 50e6, 200e6),
    framing: fc.constantFrom('sync', 'de', 'sync+de'),
    blanking: fc.constantFrom(...BLANKINGS),
    picture: fc.constantFrom(testCard, photo, bordered(testCard, 3)),
    latchEdge: fc.constantFrom('rising', 'falling'),
  });
  const isHealthy = async ({ seed, sampleRateHz, framing, blanking, picture, latchEdge }) => {
    const timing = { ...ASKED, latchEdge };
    const board = { seed, untidiness: { blanking } };
    const report = await hold(videoOf(timing, { framing, picture }), {
      text: sourceOf(timing),
      board,
      analyzer: { sampleRateHz },
    });
    expect(messagesWith(report, 'fail')).toEqual([]);
    if (framing !== 'sync' && sampleRateHz >= 50e6)
      expect(report.verdict, report.summary).toBe('pass');
  };
  await fc.assert(fc.asyncProperty(boards, isHealthy), { seed: 14, numRuns: 20 });
});

describe('the clock', () => {
  test.each([
    [9.08e6, 'pass'],
    [8.92e6, 'pass'],
    [9.1e6, 'fail'],
    [8.9e6, 'fail'],
  ])('%d Hz for 9 MHz: %s', async (clockHz, status) => {
    const { checks } = await hold(videoOf({ ...ASKED, clockHz }));
    const refresh = (clockHz / (95 * 34) / 1000).toFixed(2);
    expect(checks.filter(({ id }) => id === 'host.clock')).toMatchObject([
      { status, message: expect.stringContaining(`refreshes at ${refresh.slice(0, 3)}`) },
    ]);
  });

  test('is said not to be judged where the file gives none', async () => {
    const { assumptions } = await hold(videoOf(ASKED), { text: sourceOf(ASKED, 'ltdc') });
    expect(assumptions.join()).toMatch(/gives no pixel clock.*--define clock=/);
  });

  test('is judged by the line rate where it was not probed', async () => {
    const analyzer = { probes: ['hsync', 'vsync', 'de'] };
    const statuses = async (clockHz) =>
      statusesOf(await hold(videoOf({ ...ASKED, clockHz }), { analyzer }), 'host.clock');
    expect([await statuses(9e6), await statuses(10e6)]).toEqual([['pass'], ['fail']]);
  });
});

test('triples are limits', async () => {
  const text = sourceOf(ASKED)
    .replace('<15>', '<10 15 20>')
    .replace('<9000000>', '<8000000 9000000 12000000>');
  const verdictAt = async (backPorch) =>
    (await hold(videoOf({ ...changed('h', { backPorch }), clockHz: 11e6 }), { text })).verdict;
  expect([await verdictAt(20), await verdictAt(21)]).toEqual(['pass', 'fail']);
});

describe('the usual slips are recognised, and can be made up for', () => {
  test.each([
    ['h', (a) => ({ backPorch: a.backPorch + a.sync }), /sync were counted twice/],
    [
      'h',
      (a) => ({ backPorch: a.backPorch - a.sync, frontPorch: a.frontPorch + a.sync }),
      /include the sync/,
    ],
    ['h', (a) => ({ frontPorch: a.frontPorch + 1 }), /off by one/],
    ['v', (a) => ({ backPorch: a.frontPorch, frontPorch: a.backPorch }), /porches were exchanged/],
  ])('%s: %#', async (axis, slip, story) => {
    const { causes } = await hold(videoOf(changed(axis, slip(ASKED[axis]))));
    expect(causes).toMatchObject([
      { id: 'host.timing', status: 'fail', message: expect.stringMatching(story) },
    ]);
    const [edited] = read(applyFix(sourceOf(ASKED), causes[0].fixes[1]));
    expect({ ...edited[axis], ...slip(edited[axis]) }).toEqual(ASKED[axis]);
  });

  test('and none is claimed for any other fault', async () => {
    const { causes } = await hold(videoOf(changed('h', { active: 60, frontPorch: 14 })));
    expect(causes.map(({ message }) => message)).toEqual([
      'The active width is 60 clocks; board.dts asks for 64. The horizontal front porch is 14 clocks; board.dts asks for 10.',
    ]);
  });
});

test('one short line fails, at its place', async () => {
  const faults = [{ kind: 'line-length', clocks: 92, field: 0, lines: [12] }];
  const { checks } = await hold(videoOf(ASKED), { board: { faults } });
  expect(checks.filter(({ status }) => status === 'fail')).toMatchObject([
    { id: 'host.timing', count: 1, places: [{ line: 12 }] },
  ]);
});

describe('polarities', () => {
  test.each([
    { hsyncActive: 'high' },
    { vsyncActive: 'high' },
    { deActive: 'low' },
    { latchEdge: 'falling' },
  ])('%j', async (flag) => {
    const report = await hold(videoOf({ ...ASKED, ...flag }));
    expect(messagesWith(report, 'fail')).toEqual([expect.stringMatching(/^host.polarity/)]);
  });

  test('the edge is measured, whichever the decoder was told to latch on', async () => {
    const report = await hold(videoOf({ ...ASKED, latchEdge: 'falling' }), { edge: 'rising' });
    expect(statusesOf(report, 'host.polarity')).toContain('fail');
  });

  test('a flag that is documented both ways only warns, and says what was measured', async () => {
    const report = await hold(videoOf({ ...ASKED, latchEdge: 'falling' }), {
      text: sourceOf(ASKED, 'esp-idf'),
    });
    expect(report.verdict).toBe('pass');
    expect(messagesWith(report, 'warn')).toEqual([
      expect.stringMatching(/Data changes on the rising edge/),
    ]);
  });
});

describe('without DE', () => {
  const video = (picture, timing = ASKED) => videoOf(timing, { framing: 'sync', picture });

  test('the file gives the window, black border and all, but no porch is claimed', async () => {
    const [frames, sent] = [[], video(bordered(testCard, 4))];
    const report = await hold(sent, { board: RESTING, onFrame: keepIn(frames) });
    expect(difference(frames[0], simulate({ video: sent }).frame(0))).toBe(0);
    expect([report.verdict, report.causes[0].fixes[0]]).toEqual([
      'inconclusive',
      expect.stringMatching(/not black at any edge/),
    ]);
  });

  test('a file for another screen crops nothing, and the PLL is not blamed', async () => {
    const other = timingOf(12e6, [6, 15, 128, 10], [3, 5, 40, 2]);
    const {
      video: [{ hActive, vActive }],
      causes,
    } = await hold(video(white, other), { board: RESTING });
    expect([hActive, vActive]).toEqual([128, 40]);
    expect(causes.find(({ id }) => id === 'host.clock').fixes).toEqual([
      expect.stringMatching(/runs this version/),
    ]);
  });

  test('a picture that fills the window settles the porches', async () => {
    const verdictOf = async (timing) =>
      (await hold(video(white, timing), { board: RESTING })).verdict;
    expect(await verdictOf(ASKED)).toBe('pass');
    expect(await verdictOf(changed('h', { backPorch: 17, frontPorch: 8 }))).toBe('fail');
    expect(await verdictOf(changed('v', { active: 25, frontPorch: 1 }))).toBe('fail');
  });
});

test('with DE alone, the period stands for the porches', async () => {
  const verdictOf = async (counts) =>
    (await hold(videoOf(changed('h', counts), { framing: 'de' }))).verdict;
  expect(await verdictOf({ backPorch: 10, frontPorch: 15 })).toBe('pass');
  expect(await verdictOf({ backPorch: 16 })).toBe('fail');
});

test('a serial bus may be given in pixels or in clocks', async () => {
  const [video, analyzer] = [videoOf(ASKED, {}, 3), { sampleRateHz: 250e6 }];
  const inClocks = timingOf(27e6, [18, 45, 192, 30], [3, 5, 24, 2]);
  for (const timing of [ASKED, inClocks]) {
    const report = await hold(video, { text: sourceOf(timing), analyzer, encoding: 'serial-rgb' });
    expect([report.verdict, /count pixels/.test(report.assumptions.join())]).toEqual([
      'pass',
      timing === ASKED,
    ]);
  }
});

describe('an export whose clocks make no whole pixels', () => {
  const options = { analyzer: { sampleRateHz: 250e6 }, encoding: 'serial-rgb' };
  const line = (hSyncClocks, hStart) => videoOf(ASKED, { hSyncClocks, hStart }, 3);
  const exported = async (render) => render(await hold(line(1, 64), options));

  test.each([renderDeviceTree, renderDrmMode])('only warns on its own line: %#', async (render) => {
    const report = await hold(line(1, 64), { ...options, text: await exported(render) });
    expect([report.verdict, messagesWith(report, 'warn')]).toEqual([
      'pass',
      [expect.stringMatching(/sync 1, back porch 63.*sync 3, back porch 60.*clock 63, not 64/)],
    ]);
  });

  test('passes a host that follows it, and fails any other line, or once edited', async () => {
    const text = await exported(renderDeviceTree);
    const statusesAt = async (video, source = text) =>
      (await hold(video, { ...options, text: source })).causes.map(({ status }) => status);
    expect(await statusesAt(line(3, 63))).toEqual([]);
    expect(await statusesAt(line(1, 65))).toEqual(['fail']);
    expect(await statusesAt(line(1, 64), text.replace('<20>', '<21>'))).toEqual(['fail']);
  });
});

test('interlaced video is held against a frame of two fields', async () => {
  const video = videoOf(ASKED, { linesPerField: 34.5, fields: 2 });
  const frame = timingOf(9e6, [6, 15, 64, 10], [6, 10, 48, 5], { interlaced: true });
  expect(messagesWith(await hold(video, { text: sourceOf(frame) }), 'fail')).toEqual([]);
  expect((await hold(video)).summary).toBe('The video is interlaced.');
});

test('a capture with no video does not pass for matching the host', async () => {
  const report = await hold(undefined, { board: { serial: [0x055f] }, panel: 'a027dn02' });
  expect([report.verdict, statusesOf(report, 'host.timing')]).toEqual([
    'inconclusive',
    ['inconclusive'],
  ]);
});
