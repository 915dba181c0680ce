/** `panelscope panels`: what the profiles know. */
import { Command } from 'commander';
import { outputPath } from '../options/parsers.ts';
import type { Subcommand } from '../subcommand.ts';

export const panels: Subcommand = {
  define: () =>
    new Command('panels')
      .summary('list the built-in panels, or show one panel’s modes, limits and registers')
      .description(
        'Lists the built-in panels. Given an id or a YAML profile, shows that panel’s modes, ' +
          'limits, registers and assumptions, or else where the profile is wrong.',
      )
      .argument('[panel]', 'a built-in id, or the path of a YAML profile')
      .option('--json <file>', 'write the same as JSON; - is standard output', outputPath),

  examples: [
    ['panelscope panels', 'List the built-in panels.'],
    ['panelscope panels a027dn02', 'Show one in full.'],
    ['panelscope panels my-panel.yaml', 'Validate your own profile, and see what it amounts to.'],
  ],

  loadJob: async () => (await import('../jobs/panels.ts')).showPanels,
};
