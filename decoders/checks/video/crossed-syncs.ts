/** An HSYNC and a VSYNC that carry each other's signals. */
import type { Channel } from '../../../captures/capture.ts';
import { formatMap } from '../../signals/map.ts';
import type { Signals } from '../../signals/resolve.ts';
import { type Finding, makeFinding } from '../finding.ts';

export function checkCrossedSyncs(
  { crossedSyncs, wiring, omitted }: Signals,
  channels: readonly Channel[],
  hasPanel: boolean,
): Finding[] {
  if (!crossedSyncs) return [];
  const { hsync, vsync } = crossedSyncs;
  const isMended = wiring.hsync === hsync;
  const map = formatMap({ wiring: { ...wiring, hsync, vsync }, omitted }, channels);
  return [
    makeFinding({
      id: 'sync.crossed',
      title: 'Syncs',
      status: hasPanel ? 'fail' : 'warn',
      signals: ['hsync', 'vsync'],
      headline: 'HSYNC and VSYNC are crossed',
      message: `"${channels[hsync].name}" pulses once a line and "${channels[vsync].name}" once a field: each does the other's work. ${isMended ? 'They were exchanged for the rest of this report.' : 'They were read as --map gives them.'}`,
      advice: [
        'Exchange HSYNC and VSYNC on the board, or in the host’s pin functions.',
        `If only the probes are crossed, give --map ${map}`,
      ],
    }),
  ];
}
