/** `FILE` or `FILE:NAME` to the timings that it means. */
import { type BuildOptions, buildSettingsOf, fileAndName, loadSource } from '../load-source.ts';
import type { SourceFile } from '../source.ts';
import type { HostTiming } from './host-timing.ts';
import { chooseTiming, readTimings, timingsNamed } from './read.ts';

/**
 * Lists the timings in a host's source. A count that the file does not settle is null.
 * @throws InputError if there is none
 */
export async function loadTimings(
  spec: string,
  options: BuildOptions = {},
  load: (path: string) => Promise<SourceFile> = loadSource,
): Promise<HostTiming<number | null>[]> {
  const [path, name] = fileAndName(spec);
  const timings = readTimings(await load(path), await buildSettingsOf(options));
  return name === '' ? timings : timingsNamed(timings, name);
}

/**
 * The one timing that is meant, with all its values.
 * @throws InputError if there are several, or a value is not settled
 */
export async function loadTiming(spec: string, options: BuildOptions = {}): Promise<HostTiming> {
  return chooseTiming(await loadTimings(spec, options));
}
