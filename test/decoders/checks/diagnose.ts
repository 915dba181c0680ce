/** A healthy board for a cropped A027DN02, with whatever a test changes of it. */
import { type Board } from '../../board/index.ts';
import { analyzeBoard } from '../analyze-board.ts';
import { A027DN02, UPS051 } from '../cropped.ts';

export const INIT = [0x051e, 0x055e, 0x040b, 0x055f];
export const YUV_INIT = [0x051e, 0x0043, 0x046b, 0x055f];

export function diagnose(board: Board, options = {}, analyzer = {}) {
  const whole = { video: UPS051, serial: INIT, ...board };
  return analyzeBoard(
    whole,
    { driftPpm: 30, jitterNs: 0.1, ...analyzer },
    { panel: A027DN02, ...options },
  );
}
