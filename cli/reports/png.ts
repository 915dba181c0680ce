/** Reads and reduces the pictures that a report holds. */
import { convertIndexedToRgb, decode } from 'fast-png';
import { InputError } from '../../captures/input-error.ts';
import type { Image } from '../../decoders/model/frame.ts';
import { encodePng } from '../../decoders/pictures/png.ts';

export function decodePng(png: Uint8Array): Image {
  try {
    const image = decode(png);
    const { width, height } = image;
    const data = image.palette ? convertIndexedToRgb(image) : image.data;
    const channels = data.length / (width * height);
    if (channels === 3 && data instanceof Uint8Array) return { width, height, rgb: data };
    const rgb = new Uint8Array(width * height * 3);
    for (let i = 0; i < rgb.length; i++) {
      rgb[i] = data[Math.floor(i / 3) * channels + (channels >= 3 ? i % 3 : 0)];
    }
    return { width, height, rgb };
  } catch {
    throw new InputError('A picture in the report is damaged.', 'Analyze its capture again.');
  }
}

/** The same bytes if they are few enough; or else every nth pixel of every nth row. */
export function reducedPng(png: Uint8Array, mostBytes: number): Uint8Array {
  if (png.length <= mostBytes) return png;
  const image = decodePng(png);
  for (let n = Math.ceil(Math.sqrt(png.length / mostBytes)); ; n++) {
    const [width, height] = [Math.ceil(image.width / n), Math.ceil(image.height / n)];
    const rgb = new Uint8Array(width * height * 3);
    for (let y = 0, to = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const from = (y * image.width + x) * n * 3;
        for (let colour = 0; colour < 3; colour++) rgb[to++] = image.rgb[from + colour];
      }
    }
    const reduced = encodePng({ width, height, rgb });
    if (reduced.length <= mostBytes) return reduced;
  }
}
