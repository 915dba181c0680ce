import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../cli/commands/analyze.ts';
import { readConfig } from '../../cli/options/config-file.ts';
import { scratchFolder } from '../environment.ts';

const folder = scratchFolder();

function read(source: string | Buffer) {
  writeFileSync(join(folder, 'bench.yaml'), source);
  return readConfig(join(folder, 'bench.yaml'), analyze.define().options);
}

test('values are read as the flags read them', async () => {
  const source = `
    samplerate: 2e8
    spi-bits: 9
    glitch: 1.5us
    init: [0x055F, R7=4A]
    ignore: [h.sync, v.sync]
    weave: yes
    strict: false
    map: { dclk: 0, data: D8..D15, r: [3, 4, 5] }`;
  expect(await read(source)).toEqual({
    ...{ sampleRateHz: 200e6, spiBits: 9, glitchNs: 1500, weave: true, strict: false },
    ...{ init: '0x055F,R7=4A', ignore: ['h.sync', 'v.sync'], map: 'dclk=0,data=D8..D15,r=3+4+5' },
  });
});

test('JSON is read too, and an empty file sets nothing', async () => {
  expect(await read('{"spiBits": 9, "weave": true}')).toEqual({ spiBits: 9, weave: true });
  expect(await read('# nothing yet\n')).toEqual({});
});

test('UTF-16 and the no-break spaces of pasted text are read', async () => {
  const source = Buffer.from('spi-bits:\u00a09\r\n', 'utf16le');
  expect(await read(source)).toEqual({ spiBits: 9 });
  expect(await read(source.swap16())).toEqual({ spiBits: 9 });
  await expect(read('PK\x03\x04\0\0')).rejects.toThrow('is not text');
});

test('a profile is found beside the file', async () => {
  writeFileSync(join(folder, 'mine.yaml'), '');
  expect(await read('panel: mine.yaml')).toEqual({ panel: join(folder, 'mine.yaml') });
  expect(await read('panel: a027dn02')).toEqual({ panel: 'a027dn02' });
});

test.each([
  ['weave: true\npanle: a', /bench\.yaml:2:1: "panle" is not an option[^]*panel/],
  ['edge: up', /:1:7: "up" is not valid for edge[^]*rising/],
  ['weave: maybe', /:1:8:[^]*true or false/],
  ['map:', /:1:1: map needs a value/],
  ['- panel', /not a set of options/],
  ['mode: a\nmode: b', /:2:1: .*unique/],
  ['config: other.yaml', /not an option/],
])('%j is refused with its place', async (source, message) => {
  await expect(read(source)).rejects.toThrow(message);
});
