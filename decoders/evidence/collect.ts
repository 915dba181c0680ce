/**
 * Pictures and waveforms for the report. Which ones matter is known only once the checks have run,
 * so a second pass fetches them, and stops as soon as it has them all.
 */
import { DATA_PINS, rolesOf, wiredPins } from '../buses/roles.ts';
import { runPass } from '../pass.ts';
import type { VideoMeasurements } from '../raster/video-measurements.ts';
import type { Evidence, Picture, Report } from '../report/report.ts';
import type { Setup } from '../setup.ts';
import { excerptsFor } from './excerpt.ts';
import { FaultyLines } from './faulty-lines.ts';
import { chooseFrames, pictureOf } from './pictures.ts';

export async function collectEvidence(
  setup: Setup,
  report: Report,
  video: VideoMeasurements,
): Promise<Evidence> {
  const { wiring } = setup.signals;
  const view = { ...setup.options, lanes: wiredPins(wiring) & DATA_PINS };
  const wanted = chooseFrames(report);
  const excerpts = excerptsFor(report, rolesOf(wiring), setup.capture.timeBase.tickNs);
  const faulty = new FaultyLines(
    report,
    video,
    setup.capture.timeBase,
    wanted.map(({ field }) => field),
  );
  const lastTick = Math.max(-1, ...excerpts.map(({ endTick }) => endTick));
  const pictures: Picture[] = [];
  let [field, left] = [0, wanted.length];

  await runPass(setup, {
    onBlock: (block) => {
      for (const excerpt of excerpts) excerpt.push(block);
      faulty.push(block);
      return left === 0 && block.endTick > lastTick;
    },
    onScene: (scene) => {
      const choice = wanted.find((frame) => frame.field === field);
      const picture = choice && pictureOf(scene, choice, faulty.of(scene, field), view);
      if (picture) pictures.push(picture);
      if (choice) left--;
      field++;
    },
  });
  return { pictures, waveforms: excerpts.flatMap((excerpt) => excerpt.finish() ?? []) };
}
