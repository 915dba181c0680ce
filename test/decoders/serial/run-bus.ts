/** Runs the serial bus over a capture, as an analysis does. */
import type { Capture } from '../../../captures/capture.ts';
import { readBuses } from '../../../decoders/buses/read-buses.ts';
import { asCheck } from '../../../decoders/checks/finding.ts';
import { checkSerial } from '../../../decoders/checks/serial/serial-checks.ts';
import { Spec } from '../../../decoders/checks/spec.ts';
import { serialAssumptions } from '../../../decoders/control/assumptions.ts';
import { ControlPort } from '../../../decoders/control/control-port.ts';
import { summarizeRegisters } from '../../../decoders/control/register-summary.ts';
import type { PanelTimeline } from '../../../decoders/model/timeline.ts';
import { ANY_VIDEO } from '../../../decoders/panels/limits.ts';
import { loadPanel } from '../../../decoders/panels/load.ts';
import type { Check, Report, Status } from '../../../decoders/report/report.ts';
import { resolveSignals } from '../../../decoders/signals/resolve.ts';

export interface BusOptions {
  panel?: string;
  spiBits?: number;
  spiMode?: number;
  supplied?: number[];
  map?: string;
  fromNs?: number;
  toNs?: number;
  vsyncNs?: number[];
}

export interface BusRun extends Pick<Report, 'commands' | 'registers' | 'checks' | 'assumptions'> {
  timeline: PanelTimeline;
  leftOut: number;
  tickAt: (ns: number) => number;
  check: (id: string) => Check | undefined;
  statuses: (id: string) => Status[];
}

export async function runBus(capture: Capture, options: BusOptions = {}): Promise<BusRun> {
  const { timeBase } = capture;
  const { spiBits, spiMode, supplied, map, fromNs = 0, toNs = Infinity, vsyncNs = [] } = options;
  const tickAt = (ns: number) => Math.round(ns / (timeBase.tickNs ?? 1));
  const panel = options.panel ? await loadPanel(options.panel) : null;
  const { wiring } = await resolveSignals(capture, { map });
  const bus = new ControlPort({ panel, wiring, timeBase, spiBits, spiMode, supplied });
  await readBuses(capture, wiring, [bus], { fromTick: tickAt(fromNs), toTick: tickAt(toNs) });
  const nowhere = { timeNs: null, field: null, line: null, clock: null };
  const analyzer = { timeBase, skewNs: 0, locate: (span) => ({ ...span, ...nowhere }) };
  const serial = bus.finish();
  const result = {
    checks: checkSerial(
      serial,
      wiring,
      vsyncNs.map(tickAt),
      new Spec(panel, ANY_VIDEO, analyzer),
    ).map(asCheck),
    commands: serial.transactions.map(({ command }) => command),
    registers: summarizeRegisters(panel, serial),
    assumptions: serialAssumptions(panel, serial, {
      hasCs: 'cs' in wiring,
      hasVideo: vsyncNs.length > 0,
    }),
  };
  const having = (id: string) => result.checks.filter((check) => check.id === id);
  return {
    ...result,
    timeline: serial.timeline,
    leftOut: serial.leftOut,
    tickAt,
    check: (id) => having(id).at(0),
    statuses: (id) => having(id).map(({ status }) => status),
  };
}
