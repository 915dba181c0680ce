/** Says once, ahead of the run, why any tests will be skipped. */
import { findTool, outsideCaptures, TOOLS } from './tools.ts';

export function announceSkips(): void {
  const reasons = TOOLS.filter((name) => !findTool(name)).map((name) => `${name} is not installed`);
  if (!outsideCaptures) reasons.push('PANELSCOPE_CAPTURES is not set');
  for (const reason of reasons) console.log(`Some tests will be skipped: ${reason}.`);
}
