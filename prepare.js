/** npm's `prepare`: builds the package. A global install fetches no tools for that, so this does. */
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import process from 'node:process';

const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
const isFromGit = env._PACOTE_NO_PREPARE_ !== undefined;
const run = (command) => execSync(command, { stdio: 'inherit' });

// `npx panelscope` in a clone prepares the package again on every run.
if (env.npm_command === 'exec' && existsSync('dist/main.js')) process.exit(0);
// npm would report success, and leave a link to a temporary clone that it has removed.
if (isGlobal && isFromGit && env.npm_config_install_links !== 'true') {
  process.stderr.write('To install globally from git, add --install-links to the command.\n');
  process.exit(1);
}
if (!existsSync('node_modules')) {
  run('npm ci --global=false --location=project --include=dev --ignore-scripts');
}
run('npm run build');
