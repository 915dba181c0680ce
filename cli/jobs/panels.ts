/** Lists the built-in panels, or shows one. */
import { builtInPanels, loadPanel } from '../../decoders/panels/load.ts';
import { sheetOf } from '../../decoders/panels/sheet.ts';
import type { Io } from '../io.ts';
import { panelList, panelPage } from '../reports/terminal/panel-sheet.ts';
import type { ExitCode } from '../subcommand.ts';
import { screenOf } from '../terminal/screen.ts';
import { type JsonFlag, showResult } from './show-result.ts';

export async function showPanels(
  panel: string | undefined,
  flags: JsonFlag,
  io: Io,
): Promise<ExitCode> {
  const screen = screenOf(io.stdout, io);
  if (panel === undefined) {
    const sheets = (await builtInPanels()).map(sheetOf);
    const data = sheets.map(({ id, name, modes }) => ({ id, name, modes }));
    await showResult({ text: panelList(sheets, screen), data, inputs: [] }, flags, io);
  } else {
    const data = sheetOf(await loadPanel(panel));
    await showResult({ text: panelPage(data, screen), data, inputs: [panel] }, flags, io);
  }
  return 0;
}
