/** `panelscope devices`: the analyzers that sigrok-cli can reach. */
import { Command } from 'commander';
import { flagFor } from '../options/analysis-options.ts';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const devices: Subcommand = {
  define: () =>
    new Command('devices')
      .summary('list the connected logic analyzers, through sigrok-cli')
      .description(
        'Lists the analyzers that sigrok-cli finds, with their channels. With --driver it asks ' +
          'only that driver, and lists the sample rates and triggers too.',
      )
      .option('-d, --driver <driver>', 'a sigrok driver, with any options: fx2lafw, demo')
      .addOption(flagFor('sigrokCli'))
      .option('--json <file>', 'the same as data; - is standard output', outputPath),

  examples: [
    ['panelscope devices --driver demo', 'Ask sigrok’s simulated device, which needs no hardware.'],
  ],

  loadJob: async () => (await import('../jobs/devices.ts')).listDevices,
};
