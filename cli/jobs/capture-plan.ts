/** Decides, before anything is recorded, which channels to take and whether the rate will do. */
import { InputError } from '../../captures/input-error.ts';
import { type Device, logicChannelsOf } from '../../captures/sigrok/devices.ts';
import {
  LEAST_SAMPLES_PER_CLOCK,
  MOST_CLOCKS_PER_SAMPLE,
} from '../../decoders/buses/pixel/wire-format.ts';
import { rolesOf } from '../../decoders/buses/roles.ts';
import { changesToBeSure } from '../../decoders/checks/advice.ts';
import { phasesMet, unlockedRate, usualRateAbove } from '../../decoders/checks/analyzer-rates.ts';
import { ADVISED_SAMPLES_PER_CLOCK } from '../../decoders/checks/sample-rate.ts';
import { formatHz, formatSampleRate, nsPer } from '../../decoders/measure/quantities.ts';
import type { Panel } from '../../decoders/panels/panel.ts';
import { ChannelLookup } from '../../decoders/signals/channel-lookup.ts';
import { parseMap } from '../../decoders/signals/map.ts';
import type { AnalysisFlags } from '../options/analysis-options.ts';

export interface Probe {
  /** The device's name for it. */
  readonly channel: string;
  readonly role: string | null;
}

/** Enough for most small panels' pixel clocks, and for ten samples a bit at 2 MHz. */
const USUAL_RATE_HZ = { video: 100e6, serial: 20e6 };

/** A rate up to this many times the ample one is worth its memory if it does not lock. */
const MOST_EXCESS = 2.5;
/** A capture is planned to prove this margin on fields of PAL's length, but lasts no longer than this. */
const PLANNED = { marginNs: 1.5, fieldNs: 20e6, longestNs: 2e9 };

/** In the order of the device's channels. */
export function probesFor(device: Device, flags: AnalysisFlags & { channels?: string }): Probe[] {
  const channels = device.channels.map((name) => ({ name }));
  const text = flags.channels ?? flags.map;
  const roles = new Map<number | undefined, string | null>();
  if (text === undefined) {
    return logicChannelsOf(device).map((channel) => ({ channel, role: null }));
  } else if (text.includes('=')) {
    const { wiring } = parseMap(text, channels, flags.encoding);
    for (const role of rolesOf(wiring)) roles.set(wiring[role], role);
  } else {
    for (const index of new ChannelLookup(channels).bits(text.replaceAll(',', '+')))
      roles.set(index, null);
  }
  const probes = device.channels.flatMap((channel, i) =>
    roles.has(i) ? [{ channel, role: roles.get(i) ?? null }] : [],
  );
  if (probes.length > 0) return probes;
  throw new InputError(`"${text}" leaves no channel to record.`, 'Name at least one.');
}

export function savedName({ role, channel }: Probe): string {
  return role?.toUpperCase() ?? channel;
}

/** A role comes first: with `data=D8..D15`, `d0` is the device's D8, and `D0` its own. */
export function triggerChannel(probes: readonly Probe[], signal: string): string {
  const probe =
    probes.find(({ role }) => role === signal) ??
    probes.find(({ channel }) => channel === signal) ??
    probes.find(({ role, channel }) =>
      [role, channel.toLowerCase()].includes(signal.toLowerCase()),
    );
  if (probe) return probe.channel;
  throw new InputError(
    `--trigger: "${signal}" is not among the signals to be recorded.`,
    `Give one of ${probes.map(({ role, channel }) => role ?? channel).join(', ')}, or add it to --map.`,
  );
}

/** The rate to aim for where the user gave none: ample for the pixel clock, and not locked to it. */
export function suitableRateHz(
  panel: Panel | null,
  mode: string | undefined,
  probes: readonly Probe[],
  offeredHz: readonly number[],
): number {
  if (!mayHavePixelClock(probes)) return USUAL_RATE_HZ.serial;
  const clockHz = panel ? fastestClockHz(panel, mode) : 0;
  const ampleHz = Math.max(USUAL_RATE_HZ.video, clockHz * ADVISED_SAMPLES_PER_CLOCK);
  const near = offeredHz.filter((hz) => hz >= ampleHz && hz <= MOST_EXCESS * ampleHz);
  return clockHz > 0 && near.length > 0 ? unlockedRate(clockHz, ampleHz, near) : ampleHz;
}

/** Long enough for VSYNC, which changes the least, to be timed. */
export function suitableLengthNs(rateHz: number): number {
  const fields = changesToBeSure(Math.min(1, (PLANNED.marginNs * rateHz) / 1e9));
  return Math.min(fields * PLANNED.fieldNs, PLANNED.longestNs);
}

function mayHavePixelClock(probes: readonly Probe[]): boolean {
  return probes.some(({ role }) => role === null || role === 'dclk');
}

/** Null if the rate resolves the pixel clock, or no pixel clock is among the roles. */
export function rateWarning(
  panel: Panel,
  mode: string | undefined,
  probes: readonly Probe[],
  rateHz: number,
): string | null {
  if (!mayHavePixelClock(probes)) return null;
  const clockHz = fastestClockHz(panel, mode);
  const samples = rateHz / clockHz;
  if (samples >= LEAST_SAMPLES_PER_CLOCK) return null;
  const [rate, clock] = [
    formatSampleRate(rateHz),
    `the ${panel.name}'s clock of up to ${formatHz(clockHz)}`,
  ];
  const ample = formatSampleRate(usualRateAbove(clockHz * ADVISED_SAMPLES_PER_CLOCK));
  return samples * MOST_CLOCKS_PER_SAMPLE < 1 || phasesMet(clockHz, rateHz) <= 2
    ? `${rate} cannot resolve ${clock}, so video checks may be inconclusive. Sample at ${ample} or more.`
    : `${rate} shows ${clock} only as an alias. Keep the picture still, so that fields can be folded, or sample at ${ample} or more.`;
}

/** The typical clock of the fastest mode that may be in use; 0 where the profile gives none. */
function fastestClockHz({ limits }: Panel, mode: string | undefined): number {
  const rows = limits.filter(
    ({ when }) => mode === undefined || (when.modes?.includes(mode) ?? true),
  );
  const frequencies = rows
    .filter(({ parameter }) => parameter === 'clock.frequency')
    .map(({ typ, max, min }) => (typ.at(0) ?? max ?? min ?? 0) * 1e6);
  const periods = rows
    .filter(({ parameter }) => parameter === 'clock.period')
    .map(({ typ, min, unit }) => (typ.at(0) ?? min ?? Infinity) * (nsPer(unit) ?? 1));
  return Math.max(0, ...(frequencies.length > 0 ? frequencies : periods.map((ns) => 1e9 / ns)));
}
