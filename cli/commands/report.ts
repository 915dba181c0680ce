/** `panelscope report`: a saved report, rendered again. */
import { Command } from 'commander';
import { addOutputOptions } from '../options/output-options.ts';
import type { Subcommand } from '../subcommand.ts';

export const report: Subcommand = {
  define: () =>
    addOutputOptions(
      new Command('report')
        .summary('render a saved report again, without its capture')
        .description(
          'Prints a saved report’s summary and writes it in any other format, byte for byte ' +
            'as the analysis would have. Only a MessagePack report holds pictures and waveforms.',
        )
        .argument('<saved>', 'a file written by --msgpack or --json; - is standard input'),
    ),

  examples: [
    ['panelscope report board.msgpack --html report.html', 'Make the page afterwards.'],
    ['panelscope report board.json --md -', 'Print Markdown to paste into a ticket.'],
  ],

  loadJob: async () => (await import('../jobs/report.ts')).renderSaved,
};
