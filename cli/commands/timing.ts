/** `panelscope timing`: the timings in a host's source, with no capture. */
import { Command } from 'commander';
import { flagFor } from '../options/analysis-options.ts';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const timing: Subcommand = {
  define: () =>
    new Command('timing')
      .summary('read the timing in a device tree or driver, without a capture')
      .description(
        'Lists the display timings in a host’s source: a Linux or Zephyr device tree, a Linux or ' +
          'U-Boot driver, ESP-IDF, Arduino_GFX, ESPHome, STM32 LTDC, a Raspberry Pi’s config.txt ' +
          'or a modeline. The file is never run, and no value is guessed.',
      )
      .argument('<file[:name]>', 'the source, and which of its timings; - is standard input')
      .addOption(flagFor('panel', 'hold the timing against this panel’s datasheet'))
      .addOption(flagFor('mode', 'the panel’s input mode, if not the nearest to the timing'))
      .option(
        '--as <format>',
        'write it for another host: dts, zephyr, drm, display-timing, esp-idf, arduino-gfx, ' +
          'esphome, ltdc, pi-kms, pi-legacy, modeline',
      )
      .addOption(flagFor('define'))
      .addOption(flagFor('undefine'))
      .addOption(flagFor('include'))
      .option('--json <file>', 'write the timings as data; - is standard output', outputPath)
      .option('-v, --verbose', 'print every timing and every check in full'),

  examples: [
    ['panelscope timing board.dts', 'List the timings in a device tree.'],
    ['panelscope timing panel-simple.c:my_mode --panel a090vw01', 'Check one against a datasheet.'],
    [
      'panelscope timing ltdc.c --define clock=9MHz --as esp-idf',
      'Give what the file lacks, and write the timing for another host.',
    ],
  ],

  loadJob: async () => (await import('../jobs/timing.ts')).showTimings,
};
