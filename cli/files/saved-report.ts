/** Saved reports on disk. */
import { open, stat } from 'node:fs/promises';
import type { Report } from '../../decoders/report/report.ts';
import { RECOGNISABLE_BYTES, savedFormatOf } from '../reports/saved/recognise.ts';
import { readInput } from './read-input.ts';

const MOST_BYTES = 500 << 20;

export async function readSavedReport(path: string): Promise<Report> {
  const { loadReport } = await import('../reports/saved/load.ts');
  return loadReport(await readInput(path, MOST_BYTES), path);
}

/** False for whatever cannot be looked into: opening it as a capture will say why. */
export async function isSavedReport(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  const file = found?.isFile() ? await open(path).catch(() => undefined) : undefined;
  if (!file) return false;
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(RECOGNISABLE_BYTES));
    return savedFormatOf(buffer.subarray(0, bytesRead)) !== null;
  } finally {
    await file.close();
  }
}
