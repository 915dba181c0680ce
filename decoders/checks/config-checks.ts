/** The wire against the registers: mode, standard, byte order and polarities. */
import type { Setting, SettingName, SettingValues } from '../panels/panel.ts';
import { writesFor } from '../panels/settings.ts';
import { followsMarks } from '../pictures/windows.ts';
import { latchEdgeOf } from '../video/wire-format.ts';
import { makeCheck } from './check.ts';
import { eitherEnd, type Finding } from './finding.ts';
import { footingOf, statusAgainst, type StretchCase } from './stretch-case.ts';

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

export function checkConfiguration(given: StretchCase): Finding[] {
  const { scene, byteOrder } = given.stretch;
  const { candidate, seen, run } = scene;
  const { active } = run.format;
  // Without a pixel clock, or with no sign either way, the mode was not seen but taken as set.
  const isModeSeen =
    run.format.clock.kind !== 'absent' && (seen.width !== null || seen.has.includes('embedded'));
  const polarity = (role: 'hsync' | 'vsync' | 'de'): Finding[] =>
    compare(given, {
      id: 'sync.polarity',
      title: `${role.toUpperCase()} polarity`,
      name: `${role}Active`,
      signals: [role],
      onWire: (role === 'de') === followsMarks(scene) ? active[role] : null,
      phrase: (level) => `${role.toUpperCase()} active ${level}`,
      headline: `${role.toUpperCase()} has the wrong polarity`,
      effect:
        role === 'de'
          ? 'The screen is blank, or shows the blanking in place of the picture.'
          : 'The picture is shifted, rolls or is missing.',
    });
  return [
    ...compare(given, {
      id: 'config.mode',
      title: 'Input mode',
      name: 'modes',
      onWire:
        candidate && (isModeSeen || candidate !== scene.programmed) ? [candidate.mode.id] : null,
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
    ...polarity('hsync'),
    ...polarity('vsync'),
    ...polarity('de'),
    ...compare(given, {
      id: 'sync.polarity',
      title: 'Latching edge',
      name: 'clockEdge',
      signals: ['dclk'],
      onWire: latchEdgeOf(run.format),
      phrase: (edge) => `data for the ${edge} edge of DCLK`,
      headline: 'Data changes on the latching edge',
      effect: 'Pixels sparkle, or lines jitter sideways.',
      isInferred: true,
    }).filter(({ status }) => status === 'warn'),
  ];
}

function compare<Name extends SettingName>(
  given: StretchCase,
  comparison: Comparison<Name>,
): Finding[] {
  const { stretch, held, unheldReason, examiner } = given;
  const { id, title, name, signals = [], onWire, phrase, headline, effect } = comparison;
  const setting = stretch.scene.expectation?.settings[name] as Setting<Name> | null | undefined;
  if (!setting || onWire === null) return [];
  const fields = Math.max(1, stretch.completeFields);
  const about = { id, title, signals, source: setting.source };
  if (!held) {
    return [
      makeCheck({
        ...about,
        status: 'skipped',
        message: `${title} was not checked: ${unheldReason}.`,
      }),
    ];
  }
  const expects = `the panel expects ${phrase(setting.value)}${footingOf(setting)}`;
  if (comparison.agrees?.(setting.value) ?? setting.value === onWire) {
    const message = `The host sends ${phrase(onWire)}, and ${expects}.`;
    return [makeCheck({ ...about, status: 'pass', message, count: fields })];
  }
  const write = writesFor(held.panel, name, onWire, held.state, held.context);
  const tick = stretch.startTick;
  const check = makeCheck({
    ...about,
    status: comparison.isInferred ? 'warn' : statusAgainst(setting),
    message: `The host sends ${phrase(onWire)}, but ${expects}.`,
    count: fields,
    places: [examiner.bench.locate({ tick, endTick: tick, signal: signals.at(0) ?? null })],
    advice: [eitherEnd(`make the host send ${phrase(setting.value)}`, write)],
  });
  if (setting.basis === 'default')
    check.advice.push('If that was written before the capture began, give the words with --init.');
  return [{ ...check, headline, effect }];
}
