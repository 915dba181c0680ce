/** `panelscope regs`: register writes from a driver's source, with no capture. */
import { Command } from 'commander';
import { flagFor } from '../options/analysis-options.ts';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const regs: Subcommand = {
  define: () =>
    new Command('regs')
      .summary('decode the serial words that a driver sends, without a capture')
      .description(
        'Applies the words in turn to a panel that has just been powered on. Shows each as named ' +
          'fields, then the mode they leave the panel in, and any value that the datasheet forbids.',
      )
      .argument(
        '<word...>',
        'in hex: 0x055F, 055Fh, 055F or R5=5F; or one file of words or of source; - is standard input',
      )
      .addOption(
        flagFor('panel', 'a built-in id, or the path of a YAML profile').makeOptionMandatory(),
      )
      .option(
        '--json <file>',
        'write the commands, registers and checks; - is standard output',
        outputPath,
      ),

  examples: [
    ['panelscope regs --panel a027dn02 0x051E 040Bh R5=5F', 'Decode three words.'],
    ['panelscope regs --panel a027dn02 lcd_init.c', 'Decode the words in a piece of a driver.'],
  ],

  loadJob: async () => (await import('../jobs/regs.ts')).showRegisters,
};
