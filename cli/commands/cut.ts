/** `panelscope cut`: the few kilobytes of a capture that show a finding. */
import { Command, Option } from 'commander';
import { addAnalysisOptions } from '../options/analysis-options.ts';
import { duration, outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const cut: Subcommand = {
  define: () =>
    addAnalysisOptions(
      new Command('cut')
        .summary('cut a small .sr around a finding, marked for PulseView')
        .description(
          'Saves up to 63 channels around a finding’s worst place, with one more channel that is ' +
            'high over the interval at fault, and a .pvs file of markers that PulseView loads ' +
            'with it. With neither --check nor --at, it takes the first cause that has a place.',
        )
        .argument('<capture>', 'the capture to cut from')
        .optionsGroup('The cut:')
        .requiredOption('-o, --output <file>', 'the .sr file to write', outputPath)
        .option('--check <id>', 'around this check’s worst place: data.setup')
        .addOption(
          new Option('--at <time>', 'around this time, with no analysis: 12.5ms')
            .argParser(duration)
            .conflicts('check'),
        )
        .option('--margin <time>', 'how much to keep on each side', duration),
    ),

  examples: [
    [
      'panelscope cut board.sr --panel a027dn02 --check data.setup -o setup.sr',
      'Write setup.sr and setup.pvs for the ticket.',
    ],
    ['panelscope cut board.vcd --at 16.7ms --margin 100us -o vsync.sr', 'Cut by time.'],
  ],

  loadJob: async () => (await import('../jobs/cut.ts')).cutCapture,
};
