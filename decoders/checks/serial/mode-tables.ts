/** Finds settings that their registers allow, but the tables of the selected mode forbid. */
import { formatQuantity } from '../../measure/quantities.ts';
import type { RegisterState } from '../../model/timeline.ts';
import { isFirm } from '../../panels/expectation.ts';
import { porchBrokenBy } from '../../panels/find-writes.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import type { Panel } from '../../panels/panel.ts';
import { PARAMETERS } from '../../panels/parameters.ts';
import { applyRules } from '../../panels/rules.ts';
import type { BitField } from '../../panels/serial-port.ts';
import { programmedPoint, settingOf, writesFor } from '../../panels/settings.ts';
import { type About, type Finding, makeFinding } from '../finding.ts';
import type { StartName } from '../fix.ts';

/** `reported` are the fields that are already known to be outside their own range. */
export function checkModeTables(
  panel: Panel,
  state: RegisterState,
  reported: readonly BitField[],
  about: About,
): Finding[] {
  const modes = settingOf(panel, 'modes', state, ANY_VIDEO);
  if (!modes && panel.modes.length > 1) return [];
  const start = (name: StartName): Forbidden | null => forbiddenStart(panel, state, name, reported);
  return [
    start('hStart'),
    start('vStartOdd') ?? start('vStartEven'),
    forbiddenStandard(panel, state),
  ]
    .filter((forbidden) => forbidden !== null)
    .map(({ isSure, ...forbidden }) => {
      const status = isSure && (!modes || isFirm(modes)) ? 'fail' : 'warn';
      const caveat = status === 'fail' ? '' : ' That rests on a default or an assumption.';
      return makeFinding({ ...about, ...forbidden, status, message: forbidden.message + caveat });
    });
}

type Forbidden = Partial<Finding> & { readonly message: string; readonly isSure: boolean };

/** Where the panel detects the standard or the mode, only what all of them forbid. */
function forbiddenStart(
  panel: Panel,
  state: RegisterState,
  name: StartName,
  reported: readonly BitField[],
): Forbidden | null {
  const programmed = programmedPoint(panel, state);
  const breaches = programmed.variants.flatMap((context) => {
    const point = { ...programmed, variants: [context] };
    const setting = settingOf(panel, name, state, context);
    const deciding = applyRules(panel, name, point)?.deciding ?? [];
    if (!setting || reported.some((field) => deciding.includes(field.name))) return [];
    const row = porchBrokenBy(panel, name, setting.value, point);
    return row ? { context, setting, row } : [];
  });
  if (breaches.length < programmed.variants.length) return null;

  const [{ context, setting, row }] = breaches;
  const { min, max, unit, source, symbol } = row;
  const isLow = setting.value < (min ?? 0);
  const bound = (isLow ? min : max) ?? 0;
  const value = setting.value + (name === 'vStartEven' ? 0.5 : 0);
  const porch = PARAMETERS[row.parameter].title.toLowerCase();
  const writes = writesFor({ [name]: Math.floor(bound) }, { panel, state, context });
  return {
    isSure: isFirm(setting),
    headline: `The registers set a ${porch} that ${context.mode} forbids`,
    message: `With ${setting.because}, the ${porch} is ${formatQuantity(value, unit)}; in ${context.mode} the ${isLow ? 'minimum' : 'maximum'} is ${formatQuantity(bound, unit)}.`,
    source,
    symbol,
    unit,
    limit: { min, typ: row.typ.at(0) ?? null, max, assumed: false },
    worst: { value, low: value, high: value },
    margin: -Math.abs(value - bound),
    advice: [{ kind: 'legal-value', name: porch, writes }],
  };
}

function forbiddenStandard(panel: Panel, state: RegisterState): Forbidden | null {
  const standard = settingOf(panel, 'standard', state, ANY_VIDEO);
  const { variants } = programmedPoint(panel, state);
  if (!standard || standard.value === 'auto') return null;
  if (variants.some((variant) => (variant.standard ?? standard.value) === standard.value))
    return null;
  const [{ mode }] = variants;
  const name = standard.value.toUpperCase();
  return {
    isSure: isFirm(standard),
    headline: `The registers set ${name}, which ${mode} lacks`,
    message: `With ${standard.because}, the panel expects ${name}; ${mode} has no table for that.`,
    source: standard.source,
    advice: [`Select another standard, or a mode that has ${name}.`],
  };
}
