/** `panelscope regs`: register writes from a driver's source, with no capture. */
import { Command } from 'commander';
import { flagFor } from '../options/analysis-options.ts';
import { initFormatOption } from '../options/init-format.ts';
import { OUTPUTS } from '../options/output-options.ts';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const regs: Subcommand = {
  define: () =>
    new Command('regs')
      .summary('decode the init that a driver sends, without a capture')
      .description(
        'Applies the writes in turn to a panel that has just been powered on. Shows each as named ' +
          'fields, then the mode they leave the panel in, and any value that the datasheet forbids. ' +
          'A driver’s source is never run, and no write is guessed.',
      )
      .argument(
        '<word...>',
        'words in hex (0x055F, 055Fh, R5=5F), commands ("11; delay 120; 3A 55"), or one FILE or ' +
          'FILE:NAME of source; - is standard input',
      )
      .addOption(
        flagFor('panel', 'a built-in id, or the path of a YAML profile').makeOptionMandatory(),
      )
      .addOption(flagFor('define'))
      .addOption(flagFor('undefine'))
      .addOption(flagFor('include'))
      .option('--init-out <file>', OUTPUTS.initOut, outputPath)
      .addOption(initFormatOption())
      .option(
        '--json <file>',
        'write the commands, registers and checks; - is standard output',
        outputPath,
      ),

  examples: [
    ['panelscope regs --panel a027dn02 0x051E 040Bh R5=5F', 'Decode three words.'],
    ['panelscope regs --panel st7789v "11; delay 120; 3A 55; 29"', 'Decode three commands.'],
    ['panelscope regs --panel a027dn02 lcd_init.c', 'Decode the init in a driver.'],
  ],

  loadJob: async () => (await import('../jobs/regs.ts')).showRegisters,
};
