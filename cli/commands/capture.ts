/** `panelscope capture`: records from an analyzer, and may analyze at once. */
import { Command } from 'commander';
import { flagFor } from '../options/analysis-options.ts';
import { addFramesAndOutputs } from '../options/output-options.ts';
import { outputPath } from '../options/parsers.ts';
import { addRecordingOptions } from '../options/recording-options.ts';
import type { Subcommand } from '../subcommand.ts';

export const capture: Subcommand = {
  define() {
    const command = new Command('capture')
      .summary('record a .sr from a logic analyzer, through sigrok-cli')
      .description(
        'Records from an analyzer and saves a .sr, with its channels named by role. With ' +
          '--panel or any output it analyzes the capture at once. A time-out or Ctrl-C keeps ' +
          'what has arrived; a capture that is shorter than asked for exits 2.',
      )
      .optionsGroup('The recording:')
      .requiredOption('-d, --driver <driver>', 'a sigrok driver; see "panelscope devices"')
      .requiredOption('-o, --output <file>', 'the .sr file to write', outputPath)
      .addOption(flagFor('map', 'record these channels, and name them by role'))
      .addOption(
        flagFor('sampleRateHz', 'the sample rate: 200M (default: one that suits the signals)'),
      );
    addRecordingOptions(command)
      .addOption(flagFor('sigrokCli'))
      .optionsGroup('The analysis:')
      .addOption(flagFor('panel', 'a built-in panel or a YAML profile'))
      .addOption(flagFor('mode'))
      .addOption(flagFor('init', 'writes that the capture will miss'))
      .addOption(flagFor('ignore', 'waive these checks'))
      .option('--config <file>', 'a YAML or JSON file of the options of analyze; flags win');
    return addFramesAndOutputs(command);
  },

  examples: [
    [
      'panelscope capture -d demo --samplerate 1M --duration 100ms -o demo.sr',
      'Try it on sigrok’s simulated device.',
    ],
    [
      'panelscope capture -d fx2lafw --map cs=D0,scl=D1,sda=D2 --samplerate 12M --duration 2s --trigger cs=falling --panel a027dn02 -o init.sr',
      'Wait for the init sequence, and decode it.',
    ],
  ],

  loadJob: async () => (await import('../jobs/capture.ts')).captureLive,
};
