/** What it takes to make the same report again. It names no folder. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type { TimeBase } from '../captures/capture.ts';
import { type FlagValues, OPTION_NAMES, type OptionName, OPTIONS } from './options/options.ts';
import type { ValueKind } from './options/values.ts';
import type { Provenance } from './report/report.ts';
import type { Setup } from './setup.ts';

/** Version 1 reports give these flags first, in this order; the rest follow the table. */
// prettier-ignore
const LEADING: readonly OptionName[] = [
  'panel', 'mode', 'map', 'sampleRateHz', 'rawWidth', 'spiBits', 'encoding', 'byteOrder', 'invert',
  'edge', 'pixelClockHz', 'init', 'view', 'weave', 'fromNs', 'toNs', 'glitchNs', 'skewNs',
];

export async function provenanceOf({ capture, options, panel }: Setup): Promise<Provenance> {
  const { name, version } = createRequire(import.meta.url)('panelscope/package.json') as {
    name: string;
    version: string;
  };
  // The capture may have come open, so it alone knows how it was read.
  const values: FlagValues = {
    ...options,
    panel: typeof options.panel === 'string' ? options.panel : panel?.id,
    sampleRateHz: suppliedRateOf(capture.timeBase),
    rawWidth: capture.format === 'raw-binary' ? capture.channels.length : undefined,
    inputFormat: capture.inputFormat,
    sigrokCli: undefined,
  };
  const names = [...new Set([...LEADING, ...OPTION_NAMES])];
  const words = names.flatMap((option) => wordsOf(option, values[option]));
  const wantsDigest = (options.digest ?? options.evidence) && capture.files.length > 0;
  return {
    tool: name,
    version,
    sha256: wantsDigest ? await (await import('../captures/digest.ts')).sha256Of(capture) : null,
    command: ['analyze', capture.name, ...words],
  };
}

function suppliedRateOf(timeBase: TimeBase): number | undefined {
  if (timeBase.kind === 'exact') return timeBase.stepsPerSecond;
  const isSupplied =
    timeBase.kind === 'sampled' ? timeBase.rate === 'supplied' : timeBase.kind === 'per-clock';
  return isSupplied && timeBase.tickNs !== null ? Math.round(1e9 / timeBase.tickNs) : undefined;
}

function wordsOf(option: OptionName, value: unknown): string[] {
  const [usage, kind] = OPTIONS[option];
  const [flag] = usage.split(' ');
  if (value === undefined || typeof value === 'boolean') return value ? [flag] : [];
  const text = ((kind as ValueKind<unknown>).write ?? String)(value);
  const withoutFolder = (path: string): string => (existsSync(path) ? basename(path) : path);
  return text ? [flag, kind.paths ? text.replace(kind.paths, withoutFolder) : text] : [];
}
