/** `panelscope diff`: a good board against a bad one. */
import { Command } from 'commander';
import { addAnalysisOptions } from '../options/analysis-options.ts';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const diff: Subcommand = {
  define: () =>
    addAnalysisOptions(
      new Command('diff')
        .summary('compare two captures or saved reports')
        .description(
          'Compares findings, timing, register state, the order of writes and pictures. ' +
            'Measurement noise is no difference. Exits 1 if they differ.',
        )
        .argument('<a>', 'a capture or a saved report')
        .argument('<b>', 'another'),
    )
      .option('--json <file>', 'the differences as data; - is standard output', outputPath)
      .option('-v, --verbose', 'print every difference'),

  examples: [
    ['panelscope diff good.sr bad.sr --panel a027dn02', 'See what the bad board does otherwise.'],
    ['panelscope diff golden.msgpack today.sr --config bench.yaml', 'Guard against a regression.'],
  ],

  loadJob: async () => (await import('../jobs/diff.ts')).diffSources,
};
