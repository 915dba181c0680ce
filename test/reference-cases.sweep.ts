/** Simulated captures with known answers, made independently of this project. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { runCli } from './cli/run-cli.ts';
import { scratchFolder } from './environment.ts';
import { outsideCaptures } from './tools.ts';

const CASE_FILES = ['ups051', 'panels', 'diagnosis', 'untidy', 'hosts', 'controllers', 'slow'];

const SEVERITY = ['fail', 'warn', 'inconclusive', 'pass', 'skipped'];
const scratch = scratchFolder();
const folder = join(outsideCaptures ?? '', 'reference');

if (!outsideCaptures) test('reference cases', ({ skip }) => skip('PANELSCOPE_CAPTURES is not set'));

for (const list of outsideCaptures ? CASE_FILES : []) {
  const cases = JSON.parse(readFileSync(join(folder, `${list}.json`), 'utf8'));
  describe(list, () => {
    for (const { story, ...wanted } of cases)
      test(`${wanted.capture}: ${story}`, () => holds(wanted));
  });
}

async function holds({ capture, args = [], fail, mayFail = [], ...wanted }) {
  const written = join(scratch, capture);
  const inFolder = (arg) => (existsSync(join(folder, arg)) ? join(folder, arg) : arg);
  const command = ['analyze', ...[capture, ...args].map(inFolder), '--frames', written];
  const { code, stdout, stderr } = await runCli([...command, '--json', '-']);
  expect(code, stderr).toBeLessThan(2);
  const report = JSON.parse(stdout);

  const failed = withStatus(report, 'fail');
  const counted = failed.filter(
    ({ id }) => fail.includes(id) || !mayFail.some((start) => id.startsWith(start)),
  );
  expect(idsOf(counted), failed.map(({ message }) => message).join('\n')).toEqual(fail.toSorted());
  expect(code).toBe(failed.length > 0 ? 1 : 0);

  for (const [key, value] of Object.entries(wanted)) {
    expect(EXPECTATIONS).toHaveProperty(key);
    EXPECTATIONS[key](report, value, written);
  }
}

/** What each further key of a case asks of the report and of the frames that were written. */
const EXPECTATIONS = {
  verdict: ({ verdict, summary }, wanted) => expect(verdict, summary).toBe(wanted),
  firstCause: ({ causes }, id) => expect(causes[0]?.id).toBe(id),
  signals: ({ signals }, wanted) => expect(signals).toEqual(wanted),
  completeFrames: (report, count) => expect(completeFrames(report)).toHaveLength(count),
  commands: (report, wanted) => expect(plainCommands(report)).toMatchObject(wanted),

  raised(report, ids) {
    expect(idsOf(withStatus(report, 'warn', 'fail'))).toEqual(expect.arrayContaining(ids));
  },

  quiet(report, isQuiet) {
    if (isQuiet) expect(withStatus(report, 'warn').map(({ message }) => message)).toEqual([]);
  },

  status(report, wanted) {
    for (const [id, status] of Object.entries(wanted)) {
      expect(worstCheck(report, id)?.status, id).toBe(status);
    }
  },

  lanes(report, wanted) {
    for (const [id, lanes] of Object.entries<string[]>(wanted)) {
      const failed = withStatus(report, 'fail').filter((check) => check.id === id);
      expect(failed.flatMap(({ signals }) => signals).sort(), id).toEqual(lanes.toSorted());
    }
  },

  estimateNs(report, wanted) {
    for (const [id, ns] of Object.entries<number>(wanted)) {
      expect(Math.abs(worstCheck(report, id)?.estimateNs - ns), id).toBeLessThanOrEqual(0.3);
    }
  },

  video({ video }, { clockHz, ...exact }) {
    const [longest] = video.toSorted((a, b) => b.fields - a.fields);
    expect(longest).toMatchObject(exact);
    if (clockHz) expect(Math.abs(longest.clockHz / clockHz - 1)).toBeLessThan(0.001);
  },

  someCommands(report, wanted) {
    let rest = plainCommands(report);
    for (const command of wanted) {
      const at = rest.findIndex((seen) => includes(seen, command));
      expect(at, `${JSON.stringify(command)} in its turn`).not.toBe(-1);
      rest = rest.slice(at + 1);
    }
  },

  frames(report, { count, ...likeness }, written) {
    expect(completeFrames(report)).toHaveLength(count);
    for (const { file } of completeFrames(report)) {
      expect(shareOfWrongPixels(join(written, file), likeness), file).toBe(0);
    }
  },

  lastFrame(report, likeness, written) {
    const last = completeFrames(report).at(-1);
    expect(last, 'a complete frame').toBeDefined();
    expect(shareOfWrongPixels(join(written, last.file), likeness)).toBeLessThanOrEqual(0.001);
  },
};

function withStatus({ checks }, ...statuses) {
  return checks.filter(({ status }) => statuses.includes(status));
}

function idsOf(checks) {
  return [...new Set(checks.map(({ id }) => id))].sort();
}

function worstCheck(report, id) {
  return SEVERITY.flatMap((status) => withStatus(report, status)).find((check) => check.id === id);
}

function completeFrames({ frames }) {
  return frames.filter(({ complete }) => complete);
}

/** With each field as its bare value. */
function plainCommands({ commands }) {
  const valuesOf = (fields) => Object.entries(fields).map(([name, { value }]) => [name, value]);
  return commands.map((c) => ({ ...c, fields: Object.fromEntries(valuesOf(c.fields)) }));
}

function includes(command, { fields = {}, ...rest }) {
  const has = (seen, wanted) =>
    Object.entries(wanted).every(([key, value]) => isDeepStrictEqual(seen[key], value));
  return has(command, rest) && has(command.fields, fields);
}

/** Many cases share a picture. */
const pictures = new Map();

function shareOfWrongPixels(path, { picture, tolerance }) {
  const wanted = pictures.get(picture) ?? decode(readFileSync(join(folder, picture)));
  pictures.set(picture, wanted);
  const seen = decode(readFileSync(path));
  expect([seen.width, seen.height]).toEqual([wanted.width, wanted.height]);
  const pixels = seen.width * seen.height;
  let wrong = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    let off = 0;
    for (let colour = 0; colour < 3; colour++) {
      const level = seen.data[pixel * seen.channels + colour];
      off = Math.max(off, Math.abs(level - wanted.data[pixel * wanted.channels + colour]));
    }
    if (off > tolerance) wrong++;
  }
  return wrong / pixels;
}
