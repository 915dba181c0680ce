/** Keeps what the README and the manual say in step with the product. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECK_IDS } from '../decoders/checks/ids.ts';
import { runCli } from './cli/run-cli.ts';

const pages = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const readme = readFileSync('README.md', 'utf8');

test('the README shows the summary as it is printed', async () => {
  const { code, stdout } = await runCli([
    'analyze',
    'captures/samples/late-porch.sr',
    '--panel',
    'a027dn02',
  ]);
  expect(code).toBe(1);
  for (const excerpt of /```text\n(.*?)```/s.exec(readme)[1].split('…\n'))
    expect(stdout).toContain(excerpt);
});

test('the README lists every page, and every link leads somewhere', () => {
  for (const page of pages) expect(readme).toContain(`(${page})`);
  for (const page of ['README.md', 'CHANGELOG.md', ...pages]) {
    const targets = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)];
    expect(
      targets.map(([, path]) => join(dirname(page), path)).filter((path) => !existsSync(path)),
    ).toEqual([]);
  }
});

test('every link to a section finds its heading', () => {
  const anchorsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['README.md', 'CHANGELOG.md', ...pages]) {
    const links = readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g);
    for (const [, path, anchor] of links)
      expect(anchorsOf(path ? join(dirname(page), path) : page), page).toContain(anchor);
  }
});

test('the changelog begins with this version', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(/^## (.*)/m.exec(readFileSync('CHANGELOG.md', 'utf8'))[1]).toBe(version);
});

test('the page on checks names every check', () => {
  const text = readFileSync('docs/checks.md', 'utf8');
  expect(CHECK_IDS.filter((id) => !text.includes(`\`${id}\``))).toEqual([]);
});
