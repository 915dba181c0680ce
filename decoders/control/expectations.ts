/** What a register state makes the panel expect of the wire, in sentences. */
import type { RegisterState } from '../model/timeline.ts';
import { ANY_VIDEO } from '../panels/limits.ts';
import type { Panel, SettingName, SettingValues, VideoContext } from '../panels/panel.ts';
import { programmedPoint, settingOf, writesFor, writesInWords } from '../panels/settings.ts';

const POWER = { on: 'running', standby: 'in standby', reset: 'held in reset' };

/** Whether the panel is awake, and if not, what wakes it. */
export function powerInWords(panel: Panel, state: RegisterState, when = ''): string[] {
  const power = settingOf(panel, 'power', state, ANY_VIDEO)?.value;
  if (!power) return [];
  const canWake = power !== 'on' && !state.resetPinLow;
  const writes = canWake ? writesFor({ power: 'on' }, { panel, state, context: ANY_VIDEO }) : null;
  const remedy = writes ? ` It shows nothing until ${writesInWords(writes)} wakes it.` : '';
  return [`The panel is ${POWER[power]}${when}.${remedy}`];
}

export function expectationsOf(panel: Panel, state: RegisterState): string[] {
  const read = <Name extends SettingName>(
    name: Name,
    context: VideoContext = ANY_VIDEO,
  ): SettingValues[Name] | undefined => settingOf(panel, name, state, context)?.value;
  const sentences = powerInWords(panel, state);
  if (!read('modes')) return sentences;

  // A controller's init sets what a panel has fixed.
  const portParts = (variant: VideoContext): (string | undefined)[] => {
    const [lines, edge] = [read('activeLines', variant), read('clockEdge', variant)];
    const hasDe = panel.modes.some(
      ({ id, framing }) => id === variant.mode && framing.includes('de'),
    );
    const levels = (['hsync', 'vsync', ...(hasDe ? (['de'] as const) : [])] as const).map((pin) => {
      const level = read(`${pin}Active`, variant);
      return level && `${pin.toUpperCase()} ${level}`;
    });
    return [lines === undefined ? undefined : `${lines} lines`, edge && `${edge} edge`, ...levels];
  };
  for (const variant of programmedPoint(panel, state).variants) {
    const isYuv = panel.modes.some(
      ({ id, encoding }) => id === variant.mode && encoding === 'yuv422',
    );
    const [clock, line] = [read('hStart', variant), read('vStartOdd', variant)];
    const parts = [
      variant.mode + (variant.standard ? ` in ${variant.standard.toUpperCase()}` : ''),
      isYuv ? read('byteOrder', variant) : undefined,
      clock === undefined ? undefined : `data from clock ${clock}`,
      line === undefined ? undefined : `picture from line ${line}`,
      ...(panel.controller ? portParts(variant) : []),
    ];
    sentences.push(`It takes ${parts.filter(Boolean).join(', ')}.`);
  }
  return sentences;
}
