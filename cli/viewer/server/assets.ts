/** The page's own files: built with the package, or here and now where it runs from its sources. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { THEME } from '../../reports/html/style.ts';
import { markup } from '../../reports/markup.ts';

export const PAGE_FOLDER = 'viewer/';

interface Asset {
  readonly type: string;
  readonly body: string;
}

let bundled: Promise<Record<string, string>> | undefined;

export async function assetAt(path: string, token: string): Promise<Asset | null> {
  if (path === '') return { type: 'text/html; charset=utf-8', body: shell(token) };
  if (path === 'page.js') return { type: 'text/javascript', body: await built(path) };
  if (path === 'page.css')
    return { type: 'text/css', body: THEME.toString() + (await built(path)) };
  return null;
}

async function built(name: string): Promise<string> {
  const file = new URL(PAGE_FOLDER + name, import.meta.url);
  if (existsSync(file)) return readFile(file, 'utf8');
  bundled ??= import('./bundle-page.ts').then(async ({ bundlePage }) => (await bundlePage()).files);
  return (await bundled)[name];
}

function shell(token: string): string {
  return markup`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>panelscope</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="page.css?token=${token}">
    <script type="module" src="page.js?token=${token}"></script>
    <body><noscript>The viewer needs JavaScript. The page of "analyze --html" does not.</noscript></body>
    </html>\n`.toString();
}
