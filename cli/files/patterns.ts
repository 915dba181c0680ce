/** Expands `*` and `?` in paths, which the shells of Windows leave to the program. */
import { existsSync } from 'node:fs';
import { isAbsolute, normalize, sep } from 'node:path';

const WILDCARD = /[*?]/;

/** As in a POSIX shell, matches are sorted, and a pattern that has none stays as it is. */
export async function expandPatterns(paths: readonly string[]): Promise<string[]> {
  const expanded = paths.map(async (path) => {
    const matches = WILDCARD.test(path) && !existsSync(path) ? await matchesOf(path) : [];
    return matches.length > 0 ? matches : [path];
  });
  return (await Promise.all(expanded)).flat();
}

async function matchesOf(path: string): Promise<string[]> {
  const { escapePath, glob } = await import('tinyglobby');
  // Brackets are common in the names of folders, and mean nothing to Windows.
  const pattern = path.replaceAll(sep, '/').replace(/[^*?]+/g, (text) => escapePath(text));
  const matches = await glob(pattern, {
    absolute: isAbsolute(path),
    caseSensitiveMatch: process.platform !== 'win32',
    expandDirectories: false,
    // A Saleae export is a folder.
    onlyFiles: false,
  });
  return matches.map((match) => normalize(match.replace(/\/$/, ''))).sort();
}
