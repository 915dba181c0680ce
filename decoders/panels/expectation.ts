/** All that a panel expects of the wire at one moment, and how firmly each part is known. */
import type { RegisterState } from '../model/timeline.ts';
import type { Panel, Setting, SettingName, VideoContext } from './panel.ts';
import { settingOf } from './settings.ts';

const OF_MEMORY = [
  'pixelBits',
  'littleEndian',
  'swapAxes',
  'flipColumns',
  'flipRows',
  'wraps',
  'bgr',
  'eightColours',
  'refreshUpwards',
  'scrollTop',
  'scrollBottom',
  'scrollStart',
] as const;

const OF_SCAN = ['scanBackPorch', 'scanFrontPorch', 'scanLineClocks'] as const;

const NAMES = [
  'modes',
  'standard',
  'power',
  'screen',
  'inverted',
  'fieldsAfterStandby',
  'clockEdge',
  'hsyncActive',
  'vsyncActive',
  'deActive',
  'byteOrder',
  'dotOrder',
  'hStart',
  'vStartOdd',
  'vStartEven',
  'activeLines',
  'mirrorX',
  'mirrorY',
  'yuvFormula',
  'colourPins',
  ...OF_SCAN,
  ...OF_MEMORY,
] as const satisfies readonly SettingName[];

/** These ask nothing of a field on the wire. */
const NO_DEMAND: readonly SettingName[] = [
  'screen',
  'inverted',
  'fieldsAfterStandby',
  ...OF_SCAN,
  ...OF_MEMORY,
];

export type Settings = { readonly [Name in SettingName]: Setting<Name> | null };

export interface Expectation {
  readonly panel: Panel;
  readonly state: RegisterState;
  readonly context: VideoContext;
  readonly settings: Settings;
  /** Equal for two expectations that demand the same of the wire, as firmly. */
  readonly key: string;
}

const known = new WeakMap<RegisterState, Expectation[]>();

export function expectationOf(
  panel: Panel,
  state: RegisterState,
  context: VideoContext,
): Expectation {
  const others = known.get(state) ?? [];
  const same = others.find(
    ({ context: c }) => c.mode === context.mode && c.standard === context.standard,
  );
  if (same) return same;
  const entries = NAMES.map((name) => [name, settingOf(panel, name, state, context)] as const);
  const key = JSON.stringify(
    entries
      .filter(([name]) => !NO_DEMAND.includes(name) || (name === 'screen' && panel.controller))
      .map(([, setting]) => setting && [setting.value, isFirm(setting)]),
  );
  const settings = Object.fromEntries(entries) as Settings;
  const expectation = { panel, state, context, settings, key };
  known.set(state, [...others, expectation]);
  return expectation;
}

/** Whether the registers behind a setting are known, rather than taken to be at their defaults. */
export function isKnown({ basis }: Setting<SettingName>): boolean {
  return basis !== 'default';
}

/** In standby or reset, and not merely by default. */
export function isKnownAsleep(power: Setting<'power'> | null | undefined): boolean {
  return power != null && power.value !== 'on' && isKnown(power);
}

/** A controller's init may wake it first, and run for several fields before it turns the display on. */
export function isBeingSetUp({ panel, settings: { screen } }: Expectation): boolean {
  return panel.controller !== null && screen?.value === 'dark' && isKnown(screen);
}

/** Whether contradicting the setting is a failure rather than a warning. */
export function isFirm(setting: Setting<SettingName>): boolean {
  return isKnown(setting) && setting.assumption === null;
}
