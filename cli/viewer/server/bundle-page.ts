/** Bundles the page. Only the build and a run from the sources load this, since it needs esbuild. */
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

interface BundledPage {
  /** By name. */
  readonly files: Record<string, string>;
  /** The paths of all that went into them. */
  readonly inputs: string[];
}

export async function bundlePage(): Promise<BundledPage> {
  const { outputFiles, metafile } = await build({
    entryPoints: ['main.tsx', 'style.css'].map((name) => ({
      in: fileURLToPath(new URL(`../page/${name}`, import.meta.url)),
      out: 'page',
    })),
    outdir: '.',
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
  });
  return {
    files: Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text])),
    inputs: Object.keys(metafile.inputs),
  };
}
