/** Sets an analyzer up as the flags ask, and says where it can only come near. */
import { abilitiesOf, type Device } from '../../captures/sigrok/devices.ts';
import {
  listedRates,
  nearestRate,
  nearestThreshold,
  ratesToTry,
} from '../../captures/sigrok/settings.ts';
import {
  type Delivery,
  type DeviceSetup,
  type Tools,
  trySetup,
} from '../../captures/sigrok/trial.ts';
import { formatSampleRate } from '../../decoders/measure/quantities.ts';
import type { Panel } from '../../decoders/panels/panel.ts';
import type { AnalysisFlags } from '../options/analysis-options.ts';
import { type Probe, rateWarning, suitableRateHz } from './capture-plan.ts';

export interface DeviceFlags extends AnalysisFlags {
  readonly threshold?: number;
  readonly deviceOption?: readonly string[];
}

interface Plan {
  readonly device: Device;
  readonly probes: readonly Probe[];
  readonly panel: Panel | null;
}

export async function setUpDevice(
  tools: Tools,
  { device, probes, panel }: Plan,
  { sampleRateHz: wantedHz, threshold: wantedVolts, deviceOption = [], mode }: DeviceFlags,
): Promise<{ setup: DeviceSetup; delivery: Delivery; remarks: string[] }> {
  const { driver } = device;
  const abilities = await abilitiesOf(tools.sigrok, driver, tools.signal);
  const threshold =
    wantedVolts === undefined ? null : nearestThreshold(driver, abilities, wantedVolts);
  const setup = {
    device,
    channels: probes.map(({ channel }) => channel),
    options: [...(threshold ? [threshold.option] : []), ...deviceOption],
  };
  const rates =
    wantedHz === undefined
      ? ratesToTry(driver, abilities, suitableRateHz(panel, mode, probes, listedRates(abilities)))
      : [nearestRate(abilities, wantedHz)];
  const delivery = await trySetup(tools, setup, rates);

  const remarks: string[] = [];
  const rate = formatSampleRate(delivery.sampleRateHz);
  if (wantedHz === undefined)
    remarks.push(`Sampling at ${rate}; --samplerate chooses another rate.`);
  else if (formatSampleRate(wantedHz) !== rate)
    remarks.push(`warning: the device samples at ${rate}, not ${formatSampleRate(wantedHz)}.`);
  if (threshold?.volts.some((volts) => volts !== wantedVolts)) {
    const levels = [...new Set(threshold.volts)].join(' to ');
    remarks.push(`warning: the device’s nearest threshold, ${levels} V, is used.`);
  }
  const warning = panel && rateWarning(panel, mode, probes, delivery.sampleRateHz);
  if (warning) remarks.push(`warning: ${warning}`);
  return { setup, delivery, remarks };
}
