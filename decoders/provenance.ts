/** What it takes to make the same report again. It names no folder. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type { Provenance } from './report/report.ts';
import type { Setup } from './setup.ts';

export async function provenanceOf({ capture, options, panel }: Setup): Promise<Provenance> {
  const { name, version } = createRequire(import.meta.url)('panelscope/package.json') as {
    name: string;
    version: string;
  };
  const withoutFolder = (text: string | undefined): string | undefined =>
    text && existsSync(text) ? basename(text) : text;
  const inNs = (ns: number | undefined): string | undefined => (ns === undefined ? ns : `${ns}ns`);
  const { timeBase } = capture;
  const isSupplied =
    timeBase.kind === 'sampled' ? timeBase.rate === 'supplied' : timeBase.kind === 'per-clock';
  const flags = {
    panel: typeof options.panel === 'string' ? withoutFolder(options.panel) : panel?.id,
    mode: options.mode,
    map: options.map,
    samplerate:
      isSupplied && timeBase.tickNs !== null ? Math.round(1e9 / timeBase.tickNs) : undefined,
    'raw-width': capture.format === 'raw-binary' ? capture.channels.length : undefined,
    'spi-bits': options.spiBits,
    encoding: options.encoding,
    'byte-order': options.byteOrder,
    invert: options.invert,
    edge: options.edge,
    'pixel-clock': options.pixelClockHz,
    init: withoutFolder(options.init),
    view: options.view,
    weave: options.weave,
    from: inNs(options.fromNs),
    to: inNs(options.toNs),
    glitch: inNs(options.glitchNs),
    skew: inNs(options.skewNs),
    ignore: options.ignore?.join(','),
  };
  const words = Object.entries(flags).flatMap(([flag, value]) => {
    if (value === undefined || value === false || value === '') return [];
    return value === true ? `--${flag}` : [`--${flag}`, String(value)];
  });
  const wantsDigest = (options.digest ?? options.evidence) && capture.files.length > 0;
  return {
    tool: name,
    version,
    sha256: wantsDigest ? await (await import('../captures/digest.ts')).sha256Of(capture) : null,
    command: ['analyze', capture.name, ...words],
  };
}
