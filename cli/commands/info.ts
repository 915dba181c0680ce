/** `panelscope info`: what a capture file holds. */
import { Command } from 'commander';
import { addCaptureOptions } from '../options/analysis-options.ts';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const info: Subcommand = {
  define: () =>
    addCaptureOptions(
      new Command('info')
        .summary('list a capture’s format, rate, length and channels')
        .description(
          'Reads the whole capture, and lists its format, sample rate and length, and every ' +
            'channel with its position and its number of edges.',
        )
        .argument('<capture>', 'the capture; - is standard input'),
    ).option('--json <file>', 'the same as data; - is standard output', outputPath),

  examples: [
    ['panelscope info board.sr', 'See which channels move, and what to call them in --map.'],
    [
      'panelscope info dump.bin --raw-width 16 --samplerate 200M --json -',
      'Check a file of bare samples.',
    ],
  ],

  loadJob: async () => (await import('../jobs/info.ts')).showInfo,
};
