/** Notes the steps of the datasheet's recommended init that the host left out. That is no fault. */
import type { RegisterLog } from '../../control/command-log.ts';
import { stateAt } from '../../model/timeline.ts';
import { writeOf } from '../../panels/init-step.ts';
import { operatingPointOf, videoHolds } from '../../panels/operating-point.ts';
import type { RecommendedWrite, Panel, VideoContext } from '../../panels/panel.ts';
import { programmedPoint, writesInWords } from '../../panels/settings.ts';
import { fieldValue, splitWord } from '../../panels/word.ts';

/** Nothing where no step was written, since the init then lies outside the capture. */
export function missingInit(
  panel: Panel,
  { transactions, timeline }: RegisterLog,
  supplied: readonly number[],
  video: VideoContext,
): string[] {
  const port = panel.serial;
  if (!port) return [];
  const state = stateAt(timeline, Infinity);
  const { variants } =
    video.mode === null ? programmedPoint(panel, state) : operatingPointOf(panel, state, video);
  const writes = [...supplied, ...transactions.flatMap(({ written }) => written ?? [])]
    .map((word) => splitWord(port.word, word))
    .filter(({ access }) => access === 'write');

  const isWritten = (step: RecommendedWrite): boolean => {
    const { address, fields } = writeOf(step, port).register;
    const own = fields.filter(({ name }) => Object.hasOwn(step.set, name));
    return writes.some(
      (write) =>
        write.address === address &&
        own.every((field) => fieldValue(field, write.data) === step.set[field.name]),
    );
  };
  const isInForce = ({ set }: RecommendedWrite): boolean =>
    Object.entries(set).every(
      ([name, value]) =>
        state.fields[name].value === value && state.fields[name].basis !== 'default',
    );

  const steps = panel.init.filter(({ when }) => videoHolds(when, variants));
  if (!steps.some(isWritten)) return [];
  return steps
    .filter((step) => !isWritten(step) && !isInForce(step))
    .map((step) => {
      const basis = step.source + (step.assumption === null ? '' : ', assumed');
      return `A step of the recommended init (${basis}) was not seen: ${step.name}, ${writesInWords([writeOf(step, port)])}.`;
    });
}
