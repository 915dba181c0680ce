/** What a report says about a command bus: what it carried, and where its time went. */
import type { TimeBase } from '../../captures/capture.ts';
import { strobesPerWord } from '../buses/command-bus.ts';
import type { SerialMeasurements } from '../control/control-port.ts';
import { tidy } from '../measure/quantities.ts';
import type { CommandBusSummary } from '../report/report.ts';
import type { MemoryMeasurements } from './memory-meter.ts';

/** A cycle this many times as long as the usual one holds a pause. */
const PAUSE = 1.5;

export function summarizeCommandBus(
  { commands, timing }: SerialMeasurements,
  memory: MemoryMeasurements | null,
  { tickNs }: TimeBase,
): Omit<CommandBusSummary, 'fits'> | null {
  if (!commands) return null;
  const { port, transactions, leftOut } = commands;
  const { period } = timing.strobe;
  const usual = period.usual ?? 0;
  const cycleTicks = period.mean(usual / PAUSE - 1, Math.max(usual + 1, usual * PAUSE));
  const cycleNs = cycleTicks && tickNs && cycleTicks * tickNs;
  const wordNs = cycleNs && cycleNs * strobesPerWord(port.bus);
  return {
    bus: port.bus,
    lanes: port.lanes,
    protocol: port.profile ? 'dcs' : null,
    clockHz: cycleNs ? Math.round(1e9 / cycleNs) : null,
    commands: transactions.length + leftOut,
    drawing: memory && drawingOf(memory, tickNs, wordNs),
  };
}

function drawingOf(
  memory: MemoryMeasurements,
  tickNs: number | null,
  wordNs: number | null,
): CommandBusSummary['drawing'] {
  const { frames, framesLeftOut, lastFrameTick, last, extent, pixels, words, refreshTicks } =
    memory;
  if (!last || !extent) return null;
  const inNs = (ticks: number | null): number | null =>
    ticks && tickNs ? tidy(ticks * tickNs) : null;
  const perSecond = (count: number, ns: number | null): number | null =>
    ns ? tidy((count * 1e9) / ns) : null;
  const count = frames.length + framesLeftOut;
  const elapsedNs = inNs(last.endTick - frames[0].tick);
  const busyNs = wordNs && elapsedNs && Math.min(elapsedNs, words * wordNs);
  return {
    pixels,
    bitsPerPixel: last.depth,
    extent,
    frameHz: perSecond(count - 1, inNs(lastFrameTick - frames[0].tick)),
    fastestHz: perSecond(1, wordNs && wordNs * last.wordsPerPixel * extent.width * extent.height),
    load: busyNs && elapsedNs && tidy(busyNs / elapsedNs),
    idleNs: busyNs && elapsedNs && Math.round(elapsedNs - busyNs),
    refreshHz: perSecond(1, inNs(refreshTicks)),
  };
}
