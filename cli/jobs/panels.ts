/** Lists the built-in panels, or shows one. */
import { builtInPanels, loadPanel } from '../../decoders/panels/load.ts';
import { sheetOf } from '../../decoders/panels/sheet.ts';
import type { Io } from '../io.ts';
import { panelList, panelPage } from '../reports/terminal/panel-sheet.ts';
import type { ExitCode } from '../subcommand.ts';
import { screenOf } from '../terminal/screen.ts';
import { checkJson, type JsonFlag, showResult } from './show-result.ts';

export async function showPanels(
  args: readonly string[],
  flags: JsonFlag,
  io: Io,
): Promise<ExitCode> {
  await checkJson(flags, args);
  const panel = args.at(0);
  const screen = screenOf(io.stdout, io);
  if (panel === undefined) {
    const sheets = (await builtInPanels()).map(sheetOf);
    const data = sheets.map(({ id, name, modes }) => ({ id, name, modes }));
    await showResult(panelList(sheets, screen), data, flags, io);
  } else {
    const data = sheetOf(await loadPanel(panel));
    await showResult(panelPage(data, screen), data, flags, io);
  }
  return 0;
}
