import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from './environment.ts';

const folder = scratchFolder();

test.each([
  ['exec', false],
  ['ci', true],
])('npm %s in a clone that is built already builds it again: %s', (command, isBuilt) => {
  const cwd = join(folder, command);
  for (const name of ['node_modules', 'dist']) mkdirSync(join(cwd, name), { recursive: true });
  writeFileSync(join(cwd, 'dist/main.js'), '');
  writeFileSync(join(cwd, 'package.json'), '{ "scripts": { "build": "mkdir built" } }');
  const env = { ...process.env, npm_command: command };
  execFileSync(process.execPath, [resolve('prepare.js')], { cwd, env });
  expect(existsSync(join(cwd, 'built'))).toBe(isBuilt);
});
