/** The wire against the registers: mode, standard, byte order and polarities. */
import { SYNC_ROLES } from '../../buses/pixel/latched.ts';
import { latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import { followsMarks } from '../../modes/windows.ts';
import { isKnown } from '../../panels/expectation.ts';
import type { SettingName, SettingValues } from '../../panels/panel.ts';
import { writesForAll } from '../../panels/settings.ts';
import { makeCheck } from '../check.ts';
import { eitherEnd, type Finding, GIVE_INIT } from '../finding.ts';
import { basisOf, statusAgainst, type StretchCase } from './stretch-case.ts';

/** One thing that the wire shows and a register decides. */
interface Comparison<Name extends SettingName> {
  readonly id: string;
  readonly title: string;
  readonly name: Name;
  readonly signals?: string[];
  readonly onWire: SettingValues[Name] | null;
  readonly agrees?: (expected: SettingValues[Name]) => boolean;
  /** Completes "The host sends …" and "The panel expects …". */
  readonly phrase: (value: SettingValues[Name]) => string;
  readonly headline: string;
  readonly effect: string;
  /** The wire's side is inferred from the picture's content, so a mismatch only warns. */
  readonly isInferred?: boolean;
}

/** A finding, and where it is a mismatch, what would mend it at either end. */
interface Outcome {
  readonly finding: Finding;
  readonly mend?: { readonly atHost: string; readonly atPanel: Partial<SettingValues> };
}

export function checkConfiguration(given: StretchCase): Finding[] {
  const compared = [compareModes(given), comparePolarities(given)];
  return [...checkFramingPins(given), ...compared.flatMap((group) => withOneFix(group, given))];
}

/** The capture frames by DE and the panel by its syncs, or the reverse: its own pins were not probed. */
function checkFramingPins({ stretch, held }: StretchCase): Finding[] {
  const { candidate, seen } = stretch.scene;
  const modes = held?.settings.modes;
  if (!candidate || !modes || !isKnown(modes) || !modes.value.includes(candidate.mode.id))
    return [];
  const { id, framing } = candidate.mode;
  if (framing.some((own) => seen.has.includes(own))) return [];
  const pins = { sync: 'HSYNC and VSYNC', de: 'DE', embedded: 'the data bus' }[framing[0]];
  const wireMode = held.panel.modes.find(
    (mode) =>
      mode.encoding === candidate.mode.encoding && mode.framing.some((f) => seen.has.includes(f)),
  );
  const write =
    wireMode && writesForAll(held.panel, { modes: [wireMode.id] }, held.state, held.context);
  const check = makeCheck({
    id: 'config.mode',
    title: 'Framing',
    status: 'inconclusive',
    source: modes.source,
    message: `In ${id}${basisOf(modes)} the panel finds its lines by ${pins}, which the capture lacks.`,
    advice: [
      `Probe ${pins} too.`,
      ...(write ? [`If the host sends only what was probed, ${write}.`] : []),
    ],
  });
  return [{ ...check, headline: `The panel relies on ${pins}` }];
}

function compareModes(given: StretchCase): Outcome[] {
  const { scene } = given.stretch;
  const { candidate, seen, byteOrder } = scene;
  return [
    ...compare(given, {
      id: 'config.mode',
      title: 'Input mode',
      name: 'modes',
      onWire: candidate && scene.isModeSeen ? [candidate.mode.id] : null,
      agrees: (ids) => ids.includes(candidate?.mode.id ?? ''),
      phrase: (ids) => ids.join(' or '),
      headline: 'The panel is set to another input mode',
      effect: 'The screen is blank, or shows stripes in false colours.',
    }),
    ...compare(given, {
      id: 'config.mode',
      title: 'Television standard',
      name: 'standard',
      onWire: seen.fieldLines === null ? null : (candidate?.standard ?? null),
      agrees: (standard) => standard === 'auto' || standard === candidate?.standard,
      phrase: (standard) => (standard === 'auto' ? 'either standard' : standard.toUpperCase()),
      headline: 'The panel is set to the other television standard',
      effect: 'The picture is cropped, squeezed or rolls.',
    }),
    ...compare(given, {
      id: 'config.byte_order',
      title: 'YUV byte order',
      name: 'byteOrder',
      onWire: scene.encoding === 'yuv422' && seen.clues.lumaClock !== null ? byteOrder : null,
      phrase: (order) => (order.startsWith('Y') ? 'luma first' : 'chroma first'),
      headline: 'Luma and chroma are swapped',
      effect: 'The picture is green and magenta.',
      isInferred: true,
    }),
  ];
}

function comparePolarities(given: StretchCase): Outcome[] {
  const { scene } = given.stretch;
  const { format } = scene.run;
  const syncs = SYNC_ROLES.filter((role) => (role === 'de') === followsMarks(scene)).flatMap(
    (role) =>
      compare(given, {
        id: 'sync.polarity',
        title: `${role.toUpperCase()} polarity`,
        name: `${role}Active`,
        signals: [role],
        onWire: format.active[role],
        phrase: (level) => `${role.toUpperCase()} active ${level}`,
        headline: `${role.toUpperCase()} has the wrong polarity`,
        effect:
          role === 'de'
            ? 'The screen is blank, or shows the blanking.'
            : 'The picture is shifted, rolls or is missing.',
      }),
  );
  const edge = compare(given, {
    id: 'sync.polarity',
    title: 'Latching edge',
    name: 'clockEdge',
    signals: ['dclk'],
    onWire: latchEdgeOf(format),
    phrase: (value) => `data for the ${value} edge of DCLK`,
    headline: 'The data suits the other clock edge',
    effect: 'Pixels sparkle, or lines jitter sideways.',
    isInferred: true,
  });
  // That the data suits the panel's own edge is for setup and hold to say.
  return [...syncs, ...edge.filter(({ mend }) => mend)];
}

function compare<Name extends SettingName>(
  given: StretchCase,
  comparison: Comparison<Name>,
): Outcome[] {
  const { stretch, held, whyUnexpected, spec } = given;
  const { id, title, name, signals = [], onWire, phrase, headline, effect } = comparison;
  const setting = stretch.scene.expectation?.settings[name];
  if (!setting || onWire === null) return [];
  const about = { id, title, signals, source: setting.source };
  if (!held) {
    const message = `${title} was not checked: ${whyUnexpected}.`;
    return [{ finding: makeCheck({ ...about, status: 'skipped', message }) }];
  }
  const count = Math.max(1, stretch.completeFields);
  const expects = `the panel expects ${phrase(setting.value)}${basisOf(setting)}`;
  if (comparison.agrees?.(setting.value) ?? setting.value === onWire) {
    const message = `The host sends ${phrase(onWire)}, and ${expects}.`;
    return [{ finding: makeCheck({ ...about, status: 'pass', message, count }) }];
  }
  const tick = stretch.startTick;
  const check = makeCheck({
    ...about,
    status: comparison.isInferred ? 'warn' : statusAgainst(setting),
    message: `The host sends ${phrase(onWire)}, but ${expects}.`,
    count,
    places: [spec.acquisition.locate({ tick, endTick: tick, signal: signals.at(0) ?? null })],
    advice: isKnown(setting) ? [] : [GIVE_INIT],
  });
  const mend = { atHost: phrase(setting.value), atPanel: { [name]: onWire } };
  return [{ finding: { ...check, headline, effect }, mend }];
}

/** Settings share registers, so a write that mends one alone would undo the write for another. */
function withOneFix(outcomes: readonly Outcome[], { held }: StretchCase): Finding[] {
  const mends = outcomes.flatMap(({ mend }) => mend ?? []);
  const wanted = mends.reduce((all, { atPanel }) => ({ ...all, ...atPanel }), {});
  const write =
    held && mends.length > 0 ? writesForAll(held.panel, wanted, held.state, held.context) : null;
  // In another mode, the host's standard and byte order may no longer apply.
  const atHost = ('modes' in wanted ? mends.slice(0, 1) : mends).map((mend) => mend.atHost);
  const fix = eitherEnd(`make the host send ${atHost.join(' and ')}`, write);
  return outcomes.map(({ finding, mend }) =>
    mend ? { ...finding, advice: [fix, ...finding.advice] } : finding,
  );
}
