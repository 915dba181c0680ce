/** Decodes an init that is given on the command line or in a driver's source. */
import { type DecodedInit, decodeInit } from '../../decoders/decode-init.ts';
import { loadInit } from '../../decoders/hosts/init/load.ts';
import { type InitSequence, writeCount } from '../../decoders/hosts/init/sequence.ts';
import { targetOf } from '../../decoders/hosts/init/target.ts';
import { accountOf, faultOf } from '../../decoders/hosts/init/wording.ts';
import type { BuildOptions } from '../../decoders/hosts/load-source.ts';
import { TYPED } from '../../decoders/hosts/source.ts';
import { loadPanel } from '../../decoders/panels/load.ts';
import type { Check } from '../../decoders/report/report.ts';
import { checkDestinations } from '../files/destinations.ts';
import { readText } from '../files/read-input.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { inputsOf } from '../options/analysis-options.ts';
import { initFormatOf, type InitOutFlags } from '../options/init-format.ts';
import { renderConvertedInit } from '../reports/converted-init.ts';
import { bullets, hanging, page, section, styleOf } from '../reports/terminal/layout.ts';
import { registerLog } from '../reports/terminal/register-log.ts';
import { isProblem } from '../reports/wording/checks.ts';
import type { ExitCode } from '../subcommand.ts';
import { type Screen, screenOf } from '../terminal/screen.ts';
import { plain, toJson } from '../terminal/text.ts';
import { outputsOf } from './outputs.ts';
import type { JsonFlag } from './show-result.ts';

interface RegsFlags extends BuildOptions, JsonFlag, InitOutFlags {
  readonly panel: string;
}

export async function showRegisters(
  args: readonly string[],
  flags: RegsFlags,
  io: Io,
): Promise<ExitCode> {
  // An argument in quotes is a command of its own.
  const spec = args.join(args.some((arg) => /\S\s+\S/.test(arg)) ? '\n' : ' ');
  const outputs = outputsOf(flags);
  await checkDestinations(outputs, inputsOf({ ...flags, init: spec }));
  const panel = await loadPanel(flags.panel);
  const init = await loadInit(spec, panel, flags, () => readText(STANDARD_STREAM));
  const unresolved = faultOf(init, targetOf(panel));
  if (unresolved && (init.file === TYPED || writeCount(init) === 0)) throw unresolved;

  const decoded = decodeInit(panel, init);
  const notes = [...accountOf(init), ...(unresolved ? [] : (decoded.notes ?? []))];
  const stream = outputs.some(({ path }) => path === STANDARD_STREAM) ? io.stderr : io.stdout;
  const screen = screenOf(stream, io);
  const text = page([
    section(
      plain(`${panel.name} (* marks a change)${unresolved ? ', without the writes in doubt' : ''}`),
      registerLog(decoded.commands, screen, { verbose: true }),
      screen,
    ),
    // With writes missing, what the rest leave the panel in would mislead.
    ...(unresolved ? [] : conclusions(decoded, screen)),
    section('Notes', bullets(notes, screen), screen),
    section('Assumed', bullets(decoded.assumptions, screen), screen),
  ]);
  if (!unresolved && flags.json !== undefined) {
    const { expects, ...result } = decoded;
    const data = {
      panel: { id: panel.id, name: panel.name },
      ...result,
      notes,
      source: sourceOf(init),
    };
    await writeOutput(flags.json, toJson(data), io);
  }
  if (!unresolved && flags.initOut !== undefined) {
    const source = renderConvertedInit(init, decoded.commands, initFormatOf(flags));
    await writeOutput(flags.initOut, source, io);
  }
  if (flags.json !== STANDARD_STREAM) await print(stream, text);
  if (unresolved) throw unresolved;
  return decoded.checks.some(({ status }) => status === 'fail') ? 1 : 0;
}

function conclusions({ expects, checks }: DecodedInit, screen: Screen): string[][] {
  return [
    section('After power-on and these writes', bullets(expects, screen), screen),
    checks
      .filter(({ status }) => isProblem(status))
      .flatMap((check) => problemLines(check, screen)),
  ];
}

function sourceOf({ file, line, name, shape, steps, passedOver }: InitSequence): object {
  return { file, line, name, shape, steps, passedOver };
}

function problemLines({ status, id, message, advice }: Check, screen: Screen): string[] {
  const lead = `${status.toUpperCase()}  `;
  return [
    ...hanging(lead, `${id}: ${message}`, screen, { lead: styleOf(status, screen.paint) }),
    ...advice.flatMap((line) => hanging(' '.repeat(lead.length), line, screen)),
  ];
}
