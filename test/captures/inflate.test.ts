import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sourceAt } from '../../captures/open.ts';
import { ScratchFolder } from '../../captures/scratch-folder.ts';
import { readDirectory } from '../../captures/zip/directory.ts';
import { inflateWhole, roomFor } from '../../captures/zip/inflate.ts';
import { zipOf } from './exports.ts';
import { captureFiles } from './reading.ts';

const { folder } = captureFiles();

test.for([
  ['takes the buffer that it is lent', undefined],
  ['cannot be lent a buffer', () => undefined],
])('a member is inflated and checked where zlib %s', async ([, lend]) => {
  const bytes = Buffer.from(Array.from({ length: 40_000 }, (_, n) => n * n).join());
  const path = join(folder, 'member.zip');
  writeFileSync(path, await zipOf({ bytes }));
  const member = readDirectory(await sourceAt(path, {}, new ScratchFolder())).get('bytes');
  const room = Buffer.alloc(roomFor(member));
  expect((await inflateWhole(path, member, room, lend))?.equals(bytes)).toBe(true);
  for (const wrong of [{ crc32: (member.whole.crc32 ^ 1) >>> 0 }, { size: bytes.length - 1 }]) {
    const damaged = { ...member, whole: { ...member.whole, ...wrong } };
    expect(await inflateWhole(path, damaged, room, lend)).toBeNull();
  }
});
