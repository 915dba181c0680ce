import { describe, expect, it } from 'vitest';
import { isTypicalOnly, limitsFor } from '../../decoders/panels/limits.ts';
import { builtInsOf, loadPanel } from '../../decoders/panels/load.ts';
import type { Limit } from '../../decoders/panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../decoders/panels/parameters.ts';
import type { Status } from '../../decoders/report/report.ts';
import { analyzeBoard } from './analyze-board.ts';
import { hostWith, isVideoParameter, stepOf } from './host-with.ts';
import { type Host, HOSTS, titleOf } from './hosts.ts';

interface Bound {
  readonly host: Host;
  readonly limit: Limit;
  readonly side: 'min' | 'max';
  readonly value: number;
}

/** Each end of each row, with the first host that it applies to. */
async function boundsOfEveryProfile(): Promise<Bound[]> {
  const bounds: Bound[] = [];
  const seen = new Set<Limit>();
  for (const host of HOSTS) {
    const panel = await loadPanel(host.panel);
    for (const parameter of (Object.keys(PARAMETERS) as Parameter[]).filter(isVideoParameter)) {
      for (const limit of limitsFor(panel, parameter, host)) {
        if (isTypicalOnly(limit) || seen.has(limit)) continue;
        if (!hostWith(host, limit, limit.max ?? limit.min ?? 1)) continue;
        seen.add(limit);
        for (const side of ['min', 'max'] as const) {
          const value = limit[side];
          if (value !== null) bounds.push({ host, limit, side, value });
        }
      }
    }
  }
  return bounds;
}

/** What the report says of this row alone: breaking one limit often breaks others. */
async function statusesAt({ host, limit }: Bound, value: number): Promise<Status[]> {
  const board = hostWith(host, limit, value);
  if (!board) throw new Error(`${titleOf(host)} cannot have a ${limit.parameter} of ${value}`);
  const { checks } = await analyzeBoard(
    board,
    { sampleRateHz: 'exact' },
    { panel: host.panel, mode: host.mode },
  );
  const ofRow = checks.filter(
    (check) =>
      check.id === PARAMETERS[limit.parameter].check &&
      check.unit === limit.unit &&
      check.limit?.min === limit.min &&
      check.limit.max === limit.max,
  );
  return [...new Set(ofRow.map(({ status }) => status))];
}

function titled(bound: Bound): [string, Bound] {
  const { host, limit, side, value } = bound;
  return [
    [titleOf(host), limit.parameter, limit.parity, side, value, limit.unit]
      .filter((part) => part !== null)
      .join(' '),
    bound,
  ];
}

describe('a video limit passes just inside and not just outside', async () => {
  const bounds = await boundsOfEveryProfile();

  it('is tried for every row that has a minimum or a maximum', async () => {
    const rows = (await builtInsOf('video')).flatMap(({ limits }) => limits);
    const bounded = rows.filter(
      ({ parameter, min, max }) => isVideoParameter(parameter) && (min ?? max) !== null,
    );
    const tried = new Set(bounds.map(({ limit }) => limit));
    expect(bounded.filter((row) => !tried.has(row))).toEqual([]);
  });

  it.each(bounds.map(titled))('%s', async (_, bound) => {
    const { host, limit, side, value } = bound;
    const outwards = (side === 'min' ? -1 : 1) * stepOf(limit);
    const isCounted = ['clocks', 'lines'].includes(limit.unit);
    expect(await statusesAt(bound, isCounted ? value : value - outwards)).toEqual(['pass']);

    const outside = await statusesAt(bound, value + outwards);
    // With nothing to mark the window, a picture that is too small may just have a black border.
    const mayBeBorder =
      limit.parameter.endsWith('.active') && side === 'min' && host.video.framing === 'sync';
    // Data on the clock after the sync's first leaves no blanking in which to learn the idle level.
    const hidesBlanking = limit.parameter === 'h.back_porch' && value + outwards === 1;
    // Just under one clock is no pulse at all, which leaves no width to measure.
    const hasNoPulse =
      limit.parameter.endsWith('.sync') && limit.unit === 'clocks' && value + outwards === 0;
    if (hidesBlanking || hasNoPulse) expect(outside).not.toContain('pass');
    else if (mayBeBorder) expect(outside).toEqual(['skipped']);
    else expect(outside).toContain(limit.assumption ? 'warn' : 'fail');
  });
});
