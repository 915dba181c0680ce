import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { checkDestinations } from '../../cli/files/destinations.ts';
import { print, writeOutput } from '../../cli/files/write-output.ts';
import { scratchFolder } from '../environment.ts';
import { LOAD_TYPESCRIPT } from '../tools.ts';

const scratch = scratchFolder();
const freshFolder = () => fs.mkdtempSync(join(scratch, 'case-'));

describe('destinations', () => {
  const at = (name: string) => join(scratch, name);
  fs.writeFileSync(at('in.sr'), 'capture');
  fs.symlinkSync(at('in.sr'), at('soft'));
  fs.linkSync(at('in.sr'), at('hard'));
  fs.symlinkSync(scratch, at('here'));

  test.each([
    [['in.sr'], /overwrite the input/],
    [['soft'], /overwrite the input/],
    [['hard'], /overwrite the input/],
    [['here/in.sr'], /overwrite the input/],
    [['new/a', 'here/new/a'], /both write/],
    [['here'], /is a folder/],
    [['in.sr/a'], /needs a folder/],
  ])('%j is refused', async (names, message) => {
    const destinations = names.map((name) => ({ flag: '--json', path: at(name) }));
    await expect(checkDestinations(destinations, [at('in.sr')])).rejects.toThrow(message);
  });
});

describe('an output', () => {
  test('that fails half way leaves the old file and nothing else', async () => {
    const folder = freshFolder();
    fs.writeFileSync(join(folder, 'a'), 'old');
    const failing = (out: Writable) => {
      out.write('new');
      return Promise.reject(new Error('broke'));
    };
    await expect(writeOutput(join(folder, 'a'), failing, process)).rejects.toThrow('broke');
    expect(fs.readdirSync(folder)).toEqual(['a']);
    expect(fs.readFileSync(join(folder, 'a'), 'utf8')).toBe('old');
  });

  test('goes through a link, which stays a link', async () => {
    const [target, link] = ['target', 'link'].map((name) => join(freshFolder(), name));
    fs.writeFileSync(target, 'old');
    fs.symlinkSync(target, link);
    await writeOutput(link, 'new', process);
    expect(fs.readFileSync(target, 'utf8')).toBe('new');
  });

  test('leaves nothing behind on Ctrl-C', async () => {
    const folder = freshFolder();
    const script = `
      const { writeOutput } = await import('./cli/files/write-output.ts');
      const { ScratchFolder } = await import('./captures/scratch-folder.ts');
      process.env.TMPDIR = process.argv[1].slice(0, -1);
      for (const name of ['a', 'b']) new ScratchFolder().path(name);
      await writeOutput(process.argv[1], () => new Promise((done) => {
        console.log('writing');
        setTimeout(done, 30_000);
      }), process);`;
    const flags = [...LOAD_TYPESCRIPT, '--input-type=module', '-e', script];
    const child = spawn(process.execPath, [...flags, join(folder, 'a')]);
    await once(child.stdout, 'data');
    expect(fs.readdirSync(folder)).toHaveLength(3);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('is quiet about a closed pipe, and not about a full disk', async () => {
    const failingWith = (code: string) =>
      new Writable({
        write: (_chunk, _encoding, done) => done(Object.assign(new Error(code), { code })),
      }).on('error', () => undefined);
    await expect(print(failingWith('EPIPE'), 'text')).resolves.toBeUndefined();
    await expect(print(failingWith('ENOSPC'), 'text')).rejects.toThrow('ENOSPC');
  });
});
