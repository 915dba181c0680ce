/** Runs the serial bus over a capture, as an analysis does. */
import type { Capture } from '../../../captures/capture.ts';
import { judgeSerial, type SerialResult } from '../../../decoders/checks/serial/serial-checks.ts';
import { loadPanel } from '../../../decoders/panels/load.ts';
import type { Check, Status } from '../../../decoders/report/report.ts';
import { RegisterPort } from '../../../decoders/control/register-port.ts';
import { resolveSignals } from '../../../decoders/signals/resolve.ts';
import { selectionOf } from '../../../decoders/buses/roles.ts';

export interface BusOptions {
  panel?: string;
  spiBits?: number;
  supplied?: number[];
  map?: string;
  fromNs?: number;
  toNs?: number;
  vsyncNs?: number[];
}

export interface BusRun extends SerialResult {
  bus: RegisterPort;
  tickAt: (ns: number) => number;
  check: (id: string) => Check | undefined;
  statuses: (id: string) => Status[];
}

export async function runBus(capture: Capture, options: BusOptions = {}): Promise<BusRun> {
  const { timeBase } = capture;
  const { spiBits, supplied, map, fromNs = 0, toNs = Infinity, vsyncNs = [] } = options;
  const tickAt = (ns: number) => Math.round(ns / (timeBase.tickNs ?? 1));
  const panel = options.panel ? await loadPanel(options.panel) : null;
  const { wiring } = await resolveSignals(capture, { map });
  const bus = new RegisterPort({ panel, wiring, timeBase, spiBits, supplied });
  for await (const block of capture.read(selectionOf(wiring), {
    fromTick: tickAt(fromNs),
    toTick: tickAt(toNs),
  })) {
    if (block.count > 0) bus.push(block);
    else bus.skip(block);
  }
  const nowhere = { timeNs: null, field: null, line: null, clock: null };
  const acquisition = { timeBase, skewNs: 0, locate: (span) => ({ ...span, ...nowhere }) };
  const result = judgeSerial(bus.finish(), vsyncNs.map(tickAt), acquisition);
  const having = (id: string) => result.checks.filter((check) => check.id === id);
  return {
    ...result,
    bus,
    tickAt,
    check: (id) => having(id).at(0),
    statuses: (id) => having(id).map(({ status }) => status),
  };
}
