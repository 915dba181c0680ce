/** The wire against the registers: mode, standard, byte order and polarities. */
import { SYNC_ROLES } from '../../buses/pixel/latched.ts';
import { latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import { followsMarks } from '../../modes/windows.ts';
import { isKnown } from '../../panels/expectation.ts';
import type { SettingName, SettingValues } from '../../panels/panel.ts';
import { writesFor } from '../../panels/settings.ts';
import { writeFix } from '../advice.ts';
import { type Finding, makeFinding, statusAgainst } from '../finding.ts';
import { GIVE_INIT, settingInWords } from '../fix-wording.ts';
import type { Fix } from '../fix.ts';
import { basisOf } from '../phrases.ts';
import { momentAt } from '../places.ts';
import type { StretchCase } from './stretch-case.ts';

/** One thing that the wire shows and a register decides. */
interface Comparison<Name extends SettingName> {
  readonly id: string;
  readonly title: string;
  readonly name: Name;
  readonly signals?: string[];
  readonly onWire: SettingValues[Name] | null;
  readonly agrees?: (expected: SettingValues[Name]) => boolean;
  readonly headline: string;
  readonly effect: string;
  /** The wire's side is inferred from the picture's content, so a mismatch only warns. */
  readonly isInferred?: boolean;
  /** Why a mismatch may be harmless, so that it only warns. */
  readonly excuse?: string;
  readonly explains?: readonly string[];
}

/** A finding, and where it is a mismatch, the value at either end. */
interface Compared {
  readonly finding: Finding;
  readonly mismatch?: Record<'onWire' | 'inPanel', Partial<SettingValues>>;
}

export function checkConfiguration(given: StretchCase): Finding[] {
  const compared = [compareModes(given), comparePolarities(given), compareLines(given)];
  return [
    ...checkFramingPins(given),
    ...checkNeededSyncs(given),
    ...compared.flatMap((group) => withOneFix(group, given)),
  ];
}

/** The capture frames by DE and the panel by its syncs, or the reverse: its own pins were not probed. */
function checkFramingPins({ stretch, expected }: StretchCase): Finding[] {
  const { candidate, seen } = stretch;
  const modes = expected?.settings.modes;
  if (!candidate || !modes || !isKnown(modes) || !modes.value.includes(candidate.mode.id))
    return [];
  const { id, framing } = candidate.mode;
  if (framing.some((own) => seen.has.includes(own))) return [];
  const pins = { sync: 'HSYNC and VSYNC', de: 'DE', embedded: 'the data bus' }[framing[0]];
  const wireMode = expected.panel.modes.find(
    (mode) =>
      mode.encoding === candidate.mode.encoding && mode.framing.some((f) => seen.has.includes(f)),
  );
  return [
    makeFinding({
      id: 'config.mode',
      title: 'Framing',
      status: 'inconclusive',
      source: modes.source,
      message: `In ${id}${basisOf(modes)} the panel finds its lines by ${pins}, which the capture lacks.`,
      advice: [
        `Probe ${pins} too.`,
        ...(wireMode
          ? writeFix(
              'write',
              { modes: [wireMode.id] },
              expected,
              'if the host sends only what was probed',
            )
          : []),
      ],
      headline: `The panel relies on ${pins}`,
    }),
  ];
}

function checkNeededSyncs({ stretch: { candidate, seen }, expected }: StretchCase): Finding[] {
  if (!expected || !candidate?.mode.needsSyncs || !seen.lacks.includes('sync')) return [];
  return [
    makeFinding({
      id: 'config.mode',
      title: 'Framing',
      status: 'fail',
      source: expected.settings.modes?.source ?? null,
      signals: ['hsync'],
      message: `HSYNC marks no lines, but the panel needs its syncs even in ${candidate.mode.id}.`,
      advice: ['Make the host send HSYNC and VSYNC as well as DE, and check their probes.'],
      headline: 'The host sends DE alone',
      effect: 'The screen stays blank.',
    }),
  ];
}

/** A controller is told its number of lines. With a memory, it can take fewer. */
function compareLines(given: StretchCase): Compared[] {
  const { stretch, spec } = given;
  const controller = spec.panel?.controller;
  const set = stretch.expectation?.settings.activeLines?.value;
  const { picture, period } = stretch.byParity.odd;
  const lines = picture.sizes.usual;
  if (!controller || set === undefined || lines === null || stretch.fields === 0) return [];
  // Without DE, fewer lines may be a black border, unless the field has no room for more.
  if (!stretch.hasMarks && lines < set && set < (period.usual ?? Infinity)) return [];
  const isShort = lines < set;
  return compare(given, {
    id: 'v.active',
    title: 'Lines of the panel',
    name: 'activeLines',
    onWire: lines,
    agrees: () => lines === set || (isShort && controller.memory !== null),
    headline: 'The panel is set to another number of lines',
    effect: isShort
      ? 'The picture may not fill the glass, may roll, or may not appear.'
      : 'The last lines are lost.',
    ...(isShort &&
      set < (period.usual ?? Infinity) && {
        excuse: 'The glass may have no more lines than are sent.',
      }),
    explains: ['v.active', 'v.front_porch', 'v.back_porch'],
  });
}

function compareModes(given: StretchCase): Compared[] {
  const { stretch } = given;
  const { candidate, seen, byteOrder } = stretch;
  const isPortOff = stretch.expectation?.settings.modes?.value.length === 0;
  return [
    ...compare(given, {
      id: 'config.mode',
      title: 'Input mode',
      name: 'modes',
      onWire: candidate && stretch.isModeSeen ? [candidate.mode.id] : null,
      agrees: (ids) => ids.includes(candidate?.mode.id ?? ''),
      headline: 'The panel is set to another input mode',
      effect: 'The screen is blank, or shows stripes in false colours.',
      ...(isPortOff && {
        headline: 'The RGB port is not switched on',
        effect: 'The screen shows what is in the controller’s memory, not the video.',
      }),
    }),
    ...compare(given, {
      id: 'config.mode',
      title: 'Television standard',
      name: 'standard',
      onWire: seen.fieldLines === null ? null : (candidate?.standard ?? null),
      agrees: (standard) => standard === 'auto' || standard === candidate?.standard,
      headline: 'The panel is set to the other television standard',
      effect: 'The picture is cropped, squeezed or rolls.',
    }),
    ...compare(given, {
      id: 'config.byte_order',
      title: 'YUV byte order',
      name: 'byteOrder',
      onWire: stretch.encoding === 'yuv422' && seen.clues.lumaClock !== null ? byteOrder : null,
      headline: 'Luma and chroma are swapped',
      effect: 'The picture is green and magenta.',
      isInferred: true,
    }),
  ];
}

function comparePolarities(given: StretchCase): Compared[] {
  const { stretch } = given;
  const { format } = stretch;
  // A VSYNC that never pulses may be stuck at either level.
  const hasVsyncPulsed = stretch.fields > 0 || stretch.vsyncTicks.count > 0;
  const marksPicture = (role: string): boolean => (role === 'de') === followsMarks(stretch);
  const isNeeded = (role: string): boolean =>
    role !== 'de' && stretch.candidate?.mode.needsSyncs === true;
  const syncs = SYNC_ROLES.filter((role) => marksPicture(role) || isNeeded(role)).flatMap((role) =>
    compare(given, {
      id: 'sync.polarity',
      title: `${role.toUpperCase()} polarity`,
      name: `${role}Active`,
      signals: [role],
      onWire: role !== 'vsync' || hasVsyncPulsed ? format.active[role] : null,
      headline: `${role.toUpperCase()} has the wrong polarity`,
      effect:
        role === 'de'
          ? 'The screen is blank, or shows the blanking.'
          : 'The picture is shifted, rolls or is missing.',
      ...(!marksPicture(role) && { excuse: 'While DE marks the picture, that may do no harm.' }),
    }),
  );
  const edge = compare(given, {
    id: 'sync.polarity',
    title: 'Latching edge',
    name: 'clockEdge',
    signals: ['dclk'],
    onWire: latchEdgeOf(format),
    headline: 'The data suits the other clock edge',
    effect: 'Pixels sparkle, or lines jitter sideways.',
    isInferred: true,
  });
  // That the data suits the panel's own edge is for setup and hold to say.
  return [...syncs, ...edge.filter(({ mismatch }) => mismatch)];
}

function compare<Name extends SettingName>(
  given: StretchCase,
  comparison: Comparison<Name>,
): Compared[] {
  const { stretch, expected, whyNoExpectation, spec } = given;
  const { id, title, name, signals = [], onWire, headline, effect, excuse, explains } = comparison;
  const phrase = (value: SettingValues[Name]): string => settingInWords(name, value);
  const setting = stretch.expectation?.settings[name];
  if (!setting || onWire === null) return [];
  const about = { id, title, signals, source: setting.source };
  if (!expected) {
    const message = `${title} was not checked: ${whyNoExpectation}.`;
    return [{ finding: makeFinding({ ...about, status: 'skipped', message }) }];
  }
  const count = Math.max(1, stretch.fields);
  const expects = `the panel expects ${phrase(setting.value)}${basisOf(setting)}`;
  if (comparison.agrees?.(setting.value) ?? setting.value === onWire) {
    const message = `The host sends ${phrase(onWire)}, and ${expects}.`;
    return [{ finding: makeFinding({ ...about, status: 'pass', message, count }) }];
  }
  const check = makeFinding({
    ...about,
    status: comparison.isInferred || excuse ? 'warn' : statusAgainst(setting),
    message: `The host sends ${phrase(onWire)}, but ${expects}.${excuse ? ` ${excuse}` : ''}`,
    count,
    places: [momentAt(stretch.startTick, spec.analyzer, signals.at(0))],
    advice: isKnown(setting) ? [] : [GIVE_INIT],
  });
  const mismatch = { onWire: { [name]: onWire }, inPanel: { [name]: setting.value } };
  return [{ finding: { ...check, headline, effect, ...(explains && { explains }) }, mismatch }];
}

/** Settings share registers, so a write that corrects one alone would undo the write for another. */
function withOneFix(compared: readonly Compared[], { expected }: StretchCase): Finding[] {
  const all = (end: 'onWire' | 'inPanel'): Partial<SettingValues> =>
    compared.reduce((values, { mismatch }) => ({ ...values, ...mismatch?.[end] }), {});
  const to = all('inPanel');
  const writes = expected && writesFor(all('onWire'), expected);
  // In another mode, the host's standard and byte order may no longer apply. A port that is off has no mode.
  const fix: Fix =
    writes && to.modes?.length === 0
      ? { kind: 'write', writes }
      : { kind: 'settings', to: to.modes ? { modes: to.modes } : to, writes };
  return compared.map(({ finding, mismatch }) =>
    mismatch ? { ...finding, advice: [fix, ...finding.advice] } : finding,
  );
}
