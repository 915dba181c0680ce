/** Decodes words given on the command line or in a file. */
import { decodeWords } from '../../decoders/decode-words.ts';
import { initWords, serialPortOf } from '../../decoders/hosts/init/init-words.ts';
import { parseWords } from '../../decoders/hosts/init/word-list.ts';
import { loadPanel } from '../../decoders/panels/load.ts';
import type { Panel } from '../../decoders/panels/panel.ts';
import type { Check } from '../../decoders/report/report.ts';
import { readText } from '../files/read-input.ts';
import { STANDARD_STREAM } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { bullets, hanging, page, section, styleOf } from '../reports/terminal/layout.ts';
import { registerLog } from '../reports/terminal/register-log.ts';
import { isProblem } from '../reports/wording/checks.ts';
import type { ExitCode } from '../subcommand.ts';
import { type Screen, screenOf } from '../terminal/screen.ts';
import { plain } from '../terminal/text.ts';
import { checkJson, type JsonFlag, showResult } from './show-result.ts';

interface RegsFlags extends JsonFlag {
  readonly panel: string;
}

export async function showRegisters(
  args: readonly string[],
  flags: RegsFlags,
  io: Io,
): Promise<ExitCode> {
  await checkJson(flags, [flags.panel, ...args]);
  const panel = await loadPanel(flags.panel);
  const { expects, ...result } = decodeWords(panel, await wordsOf(args.join(' '), panel));
  const { commands, checks, assumptions, notes = [] } = result;
  const screen = screenOf(io.stdout, io);
  const text = page([
    section(
      plain(`${panel.name} (* marks a change)`),
      registerLog(commands, screen, { verbose: true }),
      screen,
    ),
    section('After power-on and these words', bullets(expects, screen), screen),
    checks
      .filter(({ status }) => isProblem(status))
      .flatMap((check) => problemLines(check, screen)),
    section('Notes', bullets(notes, screen), screen),
    section('Assumed', bullets(assumptions, screen), screen),
  ]);
  await showResult(text, { panel: { id: panel.id, name: panel.name }, ...result }, flags, io);
  return checks.some(({ status }) => status === 'fail') ? 1 : 0;
}

async function wordsOf(spec: string, panel: Panel): Promise<number[]> {
  if (spec !== STANDARD_STREAM) return initWords(spec, panel);
  return parseWords(await readText(spec), serialPortOf(panel).word, 'stdin');
}

function problemLines({ status, id, message, advice }: Check, screen: Screen): string[] {
  const lead = `${status.toUpperCase()}  `;
  return [
    ...hanging(lead, `${id}: ${message}`, screen, { lead: styleOf(status, screen.paint) }),
    ...advice.flatMap((line) => hanging(' '.repeat(lead.length), line, screen)),
  ];
}
