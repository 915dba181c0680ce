import { expect, test } from 'vitest';
import { analyzeBoard } from '../analyze-board.ts';
import { croppedPanel, RGB24_QVGA } from '../cropped.ts';

/** The PD050QX1 latches on the rising edge, and its datasheet's text gives no setup or hold. */
test.for([
  { edge: 'rising', warnings: [] },
  { edge: 'falling', warnings: ['Data changes on the latching edge'] },
])('with no limits, data for the $edge edge gives $warnings', async ({ edge, warnings }) => {
  const serial = [0x101, 0x4b3, 0x007].map((word) => ({ word, bits: 13 }));
  const board = { video: { ...RGB24_QVGA, edge }, serial };
  const report = await analyzeBoard(
    board,
    { sampleRateHz: 100e6 },
    { panel: await croppedPanel('pd050qx1') },
  );
  const raised = report.causes.filter(({ id, status }) => id === 'data.edge' && status === 'warn');
  expect(raised.map(({ title }) => title)).toEqual(warnings);
});
