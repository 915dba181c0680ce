/** Whether a controller that shows its own memory is left awake, with its display on. */
import { changeTicks, type RegisterState, stateAt } from '../../model/timeline.ts';
import { isKnown } from '../../panels/expectation.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import { settingOf } from '../../panels/settings.ts';
import { type Finding, makeFinding } from '../finding.ts';
import type { Advice } from '../fix.ts';
import { momentAt, placesAt } from '../places.ts';
import { type CommandCase, sendFor } from './command-case.ts';

const PREREQUISITES = [
  {
    name: 'power',
    wanted: { power: 'on' },
    about: { id: 'power.standby', title: 'Panel awake' },
    isMet: 'The controller is awake',
    isUnmet: 'asleep',
    // It comes early in an init, where a late trigger misses it.
    ifUnseen: 'inconclusive',
    occasion: 'in the init sequence, and wait 120 ms',
  },
  {
    name: 'screen',
    wanted: { screen: 'picture' },
    about: { id: 'power.blank', title: 'Picture shown' },
    isMet: 'The display is on',
    isUnmet: 'with its display off',
    ifUnseen: 'warn',
    occasion: 'at the end of the init sequence',
  },
] as const;

const BLANK = 'The screen stays blank: black or white, depending on the glass.';

type Prerequisite = (typeof PREREQUISITES)[number];

/** A host may draw first and show it afterwards; one that has rested this long is not going to. */
const SETTLED_NS = 200e6;

export interface Ending {
  /** Of the last pixels, if there are any. */
  readonly drawnTick: number | null;
  readonly endTick: number;
}

export function checkShown(given: CommandCase, ending: Ending): Finding[] {
  const state = stateAt(given.timeline, Infinity);
  if (!state.resetPinLow)
    return PREREQUISITES.flatMap((need) => checkPrerequisite(need, given, ending));
  const message = 'The reset pin is low as the capture ends, so the controller takes no command.';
  const isIgnoring = given.commands.transactions.at(-1)?.command.accepted === false;
  const advice = ['Drive the reset pin high, wait 120 ms, and then send the init sequence.'];
  const held = { headline: 'The controller is held in reset', effect: 'The screen stays blank.' };
  return isIgnoring
    ? [makeFinding({ ...PREREQUISITES[0].about, ...held, status: 'fail', message, advice })]
    : [];
}

function checkPrerequisite(
  need: Prerequisite,
  given: CommandCase,
  { drawnTick, endTick }: Ending,
): Finding[] {
  const { profile, timeline, commands, analyzer } = given;
  const holds = ({ name, wanted }: Prerequisite, state: RegisterState): boolean | null => {
    const setting = settingOf(profile, name, state, ANY_VIDEO);
    return setting && isKnown(setting)
      ? Object.values<string>(wanted).includes(setting.value)
      : null;
  };
  const state = stateAt(timeline, Infinity);
  const [isMet, otherIsMet] = [need, PREREQUISITES[1 - PREREQUISITES.indexOf(need)]].map((one) =>
    holds(one, state),
  );
  const setting = settingOf(profile, need.name, state, ANY_VIDEO);
  if (!setting) return [];
  const about = { ...need.about, source: setting.source };
  if (isMet === null) {
    if (!otherIsMet || !showsInit(given) || drawnTick === null) return [];
    return [
      makeFinding({
        ...about,
        status: need.ifUnseen,
        headline: `The controller may be left ${need.isUnmet}`,
        message: `A reset leaves the controller ${need.isUnmet}, and the init does not change that, unless it did so before the capture began.`,
        effect: BLANK,
        places: [momentAt(drawnTick, given.analyzer)],
        advice: sendFor(need.wanted, state, need.occasion, given),
      }),
    ];
  }
  if (isMet) return [makeFinding({ ...about, status: 'pass', message: `${need.isMet}.` })];

  const ticks = changeTicks(timeline, { tick: 0, endTick: Infinity });
  const since = ticks.findLast((tick) => holds(need, stateAt(timeline, tick - 1)) !== false) ?? 0;
  const isReset = timeline.changes.some((change) => change.tick === since && change.isReset);
  const isDrawn = drawnTick !== null && drawnTick > since;
  // With nothing drawn since, it is a shut-down, or an init that the capture does not see out.
  if (!isDrawn && !(otherIsMet && (isReset || since === 0))) return [];

  const last = commands.transactions.at(-1);
  const restNs = (endTick - (last?.endTick ?? 0)) * (analyzer.timeBase.tickNs ?? 0);
  const isSure =
    setting.assumption === null &&
    (restNs >= SETTLED_NS || (need.name === 'power' && otherIsMet === true));
  const what = isDrawn ? 'Pixels are written' : 'The init is sent';
  const tick = drawnTick ?? last?.tick ?? since;
  return [
    makeFinding({
      ...about,
      status: isSure && isDrawn ? 'fail' : 'warn',
      headline: `The controller is left ${need.isUnmet}`,
      message: `${what}, but the capture ends with the controller left ${need.isUnmet}.${isSure ? '' : ' The host may yet change that.'}`,
      effect: BLANK,
      places: [momentAt(tick, given.analyzer)],
      advice: sendFor(need.wanted, state, need.occasion, given),
    }),
  ];
}

/** A host that merely turns the picture or wakes the screen sets less. */
function showsInit({ commands }: CommandCase): boolean {
  return commands.written.size > 1;
}

/** An init that relies on the power-on reset works only while the supply rises cleanly. */
export function unresetInit(given: CommandCase, isPinProbed: boolean): (Finding | string)[] {
  const { profile, timeline, commands } = given;
  const isAwake = (tick: number): boolean =>
    settingOf(profile, 'power', stateAt(timeline, tick), ANY_VIDEO)?.value === 'on';
  const wake = commands.transactions.find(
    ({ tick, endTick }) =>
      stateAt(timeline, tick - 1) !== stateAt(timeline, endTick) &&
      !isAwake(tick - 1) &&
      isAwake(endTick),
  );
  if (
    !wake ||
    !showsInit(given) ||
    timeline.changes.some(({ tick, isReset }) => isReset && tick < wake.tick)
  )
    return [];
  if (Object.values(timeline.initial.fields).some(({ basis }) => basis === 'supplied')) return [];
  const command = profile.controller?.commands.find(({ does }) => does === 'reset');
  const effect = 'The screen may stay blank on the first power-up, and work after a restart.';
  if (!isPinProbed)
    return [
      `The init has no reset command, and no channel is known to be the reset pin. If that is not pulsed either, ${effect.toLowerCase()}`,
    ];
  const advice: Advice[] = [
    'Pulse the reset pin low for 10 µs or more, and wait 120 ms, ahead of the init.',
  ];
  if (command)
    advice.push({
      kind: 'send',
      writes: [{ command, parameters: [] }],
      occasion: 'first, and wait 120 ms',
    });
  return [
    makeFinding({
      id: 'power.reset',
      title: 'Reset before the init',
      status: 'warn',
      headline: 'No reset comes before the init',
      message:
        'The capture shows neither a pulse of the reset pin nor a reset command ahead of the init. One may have come before it began.',
      effect,
      places: placesAt([wake], given.analyzer),
      advice,
    }),
  ];
}
