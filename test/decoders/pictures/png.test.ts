import fc from 'fast-check';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { encodePng, encodePngQuickly } from '../../../decoders/pictures/png.ts';

test.each([encodePng, encodePngQuickly])('another decoder reads back %o', async (encode) => {
  const side = fc.integer({ min: 1, max: 12 });
  const images = fc.tuple(side, side).chain(([width, height]) => {
    const length = width * height * 3;
    return fc
      .uint8Array({ minLength: length, maxLength: length })
      .map((rgb) => ({ width, height, rgb }));
  });
  await fc.assert(
    fc.asyncProperty(images, async (image) => {
      const { width, height, data } = decode(await encode(image), { checkCrc: true });
      expect({ width, height, rgb: Uint8Array.from(data) }).toEqual(image);
    }),
    { seed: 1, numRuns: 40 },
  );
});
