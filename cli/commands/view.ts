/** `panelscope view`: roams a capture in the browser. */
import { Command, Option } from 'commander';
import { wholeNumber } from '../../decoders/options/values.ts';
import { addAnalysisOptions } from '../options/analysis-options.ts';
import { parserOf } from '../options/parsers.ts';
import { addRecordingOptions } from '../options/recording-options.ts';
import type { Subcommand } from '../subcommand.ts';

export const view: Subcommand = {
  define() {
    const command = new Command('view')
      .summary('roam a capture in the browser, from a pixel to the edge that carried it')
      .description(
        'Analyzes a capture, serves a page on this machine alone, prints its URL and opens the ' +
          'browser. The page ties the picture to the waveform, the findings and the commands. ' +
          'It runs until Ctrl-C, and then exits with 0.',
      )
      .argument('[capture]', 'the capture, unless --driver records one; - is standard input')
      .optionsGroup('The viewer:')
      .option(
        '--port <n>',
        'listen on this port (default: any that is free)',
        parserOf(wholeNumber(0, 65535)),
      )
      .option('--no-open', 'only print the URL')
      .addOption(
        new Option(
          '--watch',
          'analyze again whenever the capture, the profile or a source is saved',
        ).conflicts('driver'),
      )
      .optionsGroup('Recording again and again:')
      .option('-d, --driver <driver>', 'a sigrok driver; see "panelscope devices"');
    return addAnalysisOptions(addRecordingOptions(command));
  },

  examples: [
    [
      'panelscope view board.sr --panel a027dn02',
      'Click a pixel to see the clock that carried it.',
    ],
    [
      'panelscope view board.sr --expect board.dts --watch',
      'Follow a file that PulseView saves again.',
    ],
    [
      'panelscope view -d dreamsourcelab-dslogic --map dclk=0,hsync=1,vsync=2,data=8..15 --panel a027dn02',
      'Change a porch, and watch the verdict turn.',
    ],
  ],

  loadJob: async () => (await import('../jobs/view.ts')).viewCapture,
};
