import { expect, it } from 'vitest';
import { builtInIds } from '../../decoders/panels/built-ins.ts';
import { saveProfile } from '../decoders/panels/profiles.ts';
import { scratchFolder } from '../environment.ts';
import { runCli } from './run-cli.ts';

const folder = scratchFolder();

it('lists the built-in panels', async () => {
  expect((await runCli(['panels'])).stdout).toMatch(/a090vw01 +AUO A090VW01 +rgb24-hv rgb24-de/);
  expect(JSON.parse((await runCli(['panels', '--json', '-'])).stdout)).toHaveLength(
    builtInIds().length,
  );
});

it('shows one panel’s limits, registers and assumptions', async () => {
  const { stdout } = await runCli(['panels', 'pd050qx1'], { columns: 120 });
  expect(stdout).toMatch(/Horizontal back porch +THS +172 +204 +235 +clocks +PD050QX1 §12-2/);
  expect(stdout).toMatch(/31: \+31 clocks; 32: -1 clock\s+…\s+63:\s+-32\s+clocks/);
  expect(stdout).toContain('that is a guess');
});

it('says where a profile is wrong', async () => {
  const { code, stderr } = await runCli([
    'panels',
    saveProfile(folder, 'extends: a027dn02\nlimts: {}'),
  ]);
  expect(code).toBe(2);
  expect(stderr).toContain('mine.yaml:3:1: limts: unknown key');
});

it('keeps a profile’s text from driving the terminal', async () => {
  const escape = '"\\e[2J"';
  const profile = `extends: a090vw01
name: ${escape}
notChecked: { x: ${escape} }
symbols: { h.sync: ${escape} }
registers: { R1: { fields: { A: { bits: 0, about: ${escape}, values: [${escape}] } } } }`;
  const path = saveProfile(folder, profile);
  for (const argv of [
    ['panels', path],
    ['regs', '--panel', path, '0200'],
  ]) {
    const { stdout } = await runCli(argv);
    expect(stdout).toContain('\\x1b[2J');
    expect(stdout).not.toContain('\x1b');
  }
});
