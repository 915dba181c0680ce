/** `panelscope analyze`: the main job. */
import { Command } from 'commander';
import { addAnalysisOptions } from '../options/analysis-options.ts';
import { addFramesAndOutputs } from '../options/output-options.ts';
import type { Subcommand } from '../subcommand.ts';

export const analyze: Subcommand = {
  define() {
    const command = new Command('analyze')
      .summary('show the picture, check the timing and decode the register writes')
      .description(
        'Rebuilds the frames, holds the timing against the panel’s datasheet, decodes the ' +
          'register writes, and says what is wrong and what to change.',
      )
      .argument('<capture...>', 'one or more captures; - is standard input');
    return addFramesAndOutputs(addAnalysisOptions(command));
  },

  examples: [
    ['panelscope analyze board.sr --frames out', 'Find the signals, and save the pictures.'],
    [
      'panelscope analyze board.sr --panel a027dn02 --html report.html',
      'Check against a datasheet, and write a page for the ticket.',
    ],
    [
      'panelscope analyze board.sr --expect board.dts',
      'Check that the host sends what it was told to.',
    ],
    [
      'panelscope analyze board.vcd --map dclk=D0,hsync=D1,vsync=D2,data=D8..D15',
      'Say which channel is which.',
    ],
    [
      'panelscope analyze runs/*.sr --config bench.yaml --strict --junit results/{name}.xml',
      'Check a batch in CI. {name} is each capture’s name.',
    ],
  ],

  loadJob: async () => (await import('../jobs/analyze.ts')).analyzeCaptures,
};
