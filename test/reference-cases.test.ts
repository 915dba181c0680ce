/** Simulated captures with known answers, made independently of this project. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { runCli } from './cli/run-cli.ts';
import { scratchFolder } from './environment.ts';
import { outsideCaptures } from './tools.ts';

const SEVERITY = ['fail', 'warn', 'inconclusive', 'pass', 'skipped'];
const scratch = scratchFolder();
const folder = join(outsideCaptures ?? '', 'reference');

if (!outsideCaptures) test('reference cases', ({ skip }) => skip('PANELSCOPE_CAPTURES is not set'));

for (const list of outsideCaptures ? ['ups051', 'panels', 'diagnosis'] : []) {
  const cases = JSON.parse(readFileSync(join(folder, `${list}.json`), 'utf8'));
  describe(list, () => {
    for (const wanted of cases) test(`${wanted.capture}: ${wanted.story}`, () => holds(wanted));
  });
}

async function holds(wanted) {
  const frames = join(scratch, wanted.capture);
  const args = [join(folder, wanted.capture), ...(wanted.args ?? []), '--frames', frames];
  const { code, stdout } = await runCli(['analyze', ...args, '--json', '-']);
  const report = JSON.parse(stdout);
  const withId = (id) => report.checks.filter((check) => check.id === id);

  const failed = report.checks.filter(({ status }) => status === 'fail');
  const mayFail = (id) =>
    !wanted.fail.includes(id) && wanted.mayFail?.some((s) => id.startsWith(s));
  const ids = new Set(failed.map(({ id }) => id).filter((id) => !mayFail(id)));
  expect([...ids].sort(), failed.map(({ message }) => message).join('\n')).toEqual(
    wanted.fail.toSorted(),
  );
  expect(code).toBe(wanted.fail.length > 0 ? 1 : 0);

  for (const [id, status] of Object.entries(wanted.status ?? {})) {
    expect(
      SEVERITY.find((s) => withId(id).some((check) => check.status === s)),
      id,
    ).toBe(status);
  }
  for (const [id, lanes] of Object.entries(wanted.lanes ?? {})) {
    expect(failed.filter((check) => check.id === id).flatMap(({ signals }) => signals)).toEqual(
      lanes,
    );
  }
  for (const [id, ns] of Object.entries<number>(wanted.estimateNs ?? {})) {
    expect(Math.abs(withId(id)[0].estimateNs - ns)).toBeLessThanOrEqual(0.3);
  }
  if (wanted.signals) expect(report.signals).toEqual(wanted.signals);
  if (wanted.video) expectVideo(report.video, wanted.video);
  if (wanted.commands) expectCommands(report.commands, wanted.commands);
  if (wanted.frames) expectFrames(frames, report.frames, wanted.frames);
}

function expectVideo(stretches, { clockHz, ...exact }) {
  const [longest] = stretches.toSorted((a, b) => b.fields - a.fields);
  expect(longest).toMatchObject(exact);
  expect(Math.abs(longest.clockHz / clockHz - 1)).toBeLessThan(0.001);
}

function expectCommands(commands, wanted) {
  const valuesOf = (fields) => Object.entries(fields).map(([name, { value }]) => [name, value]);
  const plain = commands.map((c) => ({ ...c, fields: Object.fromEntries(valuesOf(c.fields)) }));
  expect(plain).toMatchObject(wanted);
}

function expectFrames(written, frames, { count, picture, tolerance }) {
  const complete = frames.filter((frame) => frame.complete);
  expect(complete).toHaveLength(count);
  const expected = decode(readFileSync(join(folder, picture)));
  for (const { file } of complete) {
    const { width, height, data } = decode(readFileSync(join(written, file)));
    expect([width, height]).toEqual([expected.width, expected.height]);
    const worst = data.reduce(
      (most, level, at) => Math.max(most, Math.abs(level - expected.data[at])),
      0,
    );
    expect(worst).toBeLessThanOrEqual(tolerance);
  }
}
