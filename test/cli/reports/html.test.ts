import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, describe, expect, test, type TestContext } from 'vitest';
import { renderHtml, renderJunit } from '../../../cli/reports/index.ts';
import { analyze } from '../../../decoders/analyze.ts';
import { requireTool } from '../../environment.ts';
import { launch, visit } from '../browser.ts';
import { exampleReport, exampleStretch, overgrownReport, reportSaying } from '../example-report.ts';

const MARKUP = `</title></style><script>alert(1)</script><img src="x" onerror='x'>]]>&amp;`;

test('stays under 5 MB whatever the report holds, and says what it left out', () => {
  const html = renderHtml(overgrownReport());
  expect(Buffer.byteLength(html)).toBeLessThan(5_000_000);
  expect(html).toMatch(/keeps \d+ of the capture’s 600 frames/);
  expect(html).toContain('reduced, to keep the page small');
  expect(html).toMatch(/Left out[^<]*more checks/);
});

test('says that pictures need --msgpack where it has none', () => {
  expect(renderHtml(exampleReport({ evidence: undefined }))).toMatch(/need <code>--msgpack/);
});

test('says that DCLK is drawn as an alias only where the samples are too few for it', () => {
  const pageAt = (clockHz: number) =>
    renderHtml(exampleReport({ video: [exampleStretch({ clockHz })] }));
  expect(pageAt(1.1e9)).toContain('DCLK is drawn as its alias');
  expect(pageAt(33e6)).not.toContain('alias');
});

describe('in Chromium', () => {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());
  const open = async (context: TestContext, html: string, options?: BrowserContextOptions) => {
    browser ??= launch(requireTool(context, 'chromium'));
    return visit(await browser, html, options);
  };
  const example = renderHtml(exampleReport());

  test.for(['late-porch', 'healthy', 'init-only'])(
    'the page of %s.sr loads quietly, whole, and fits a phone',
    async (name, context) => {
      const report = await analyze(`captures/samples/${name}.sr`, {
        panel: 'a027dn02',
        evidence: true,
      });
      const viewport = { width: 360, height: 740 };
      const { page, complaints } = await open(context, renderHtml(report), { viewport });
      expect(complaints).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
      expect(await page.evaluate('[...document.images].every((i) => i.naturalWidth)')).toBe(true);
      const targets = `[...document.links].every((a) => document.querySelector(a.hash))`;
      expect(await page.evaluate(targets)).toBe(true);
    },
  );

  test('the verdict and the fix are on the first screen', async (context) => {
    const { page } = await open(context, example);
    expect(await page.locator('h1').innerText()).toMatch(/^FAIL/);
    expect((await page.getByText('Drive R3 6 ns earlier.').boundingBox())?.y).toBeLessThan(500);
  });

  test('the controls work with JavaScript off', async (context) => {
    const { page } = await open(context, example, { javaScriptEnabled: false });
    await page.getByLabel('4×').check();
    expect((await page.getByAltText('On the wire').boundingBox())?.width).toBe(160);

    const switches = { Marks: '.marks', 'Only problems': '#timing tr:has-text("DCLK frequency")' };
    for (const [label, selector] of Object.entries(switches)) {
      expect(await page.locator(selector).isVisible()).toBe(true);
      await page.getByLabel(label).click();
      expect(await page.locator(selector).isVisible()).toBe(false);
    }
    await page.getByText('State at the end').click();
    expect(await page.getByText('0x5E').isVisible()).toBe(true);
  });

  test('it is dark on a dark screen, and prints dark on white with nothing folded', async (context) => {
    const { page } = await open(context, example, { colorScheme: 'dark' });
    const redOfInk = 'Number(getComputedStyle(document.body).color.match(/\\d+/)[0])';
    expect(await page.evaluate(redOfInk)).toBeGreaterThan(200);
    await page.emulateMedia({ media: 'print' });
    expect(await page.evaluate(redOfInk)).toBeLessThan(50);
    expect(await page.evaluate('document.querySelector("details table").checkVisibility()')).toBe(
      true,
    );
  });

  test('names stay text, in the page and in JUnit', async (context) => {
    const elements = async (text: string) => {
      const { page, complaints } = await open(context, renderHtml(reportSaying(text)));
      expect(complaints).toEqual([]);
      expect(await page.locator('h1').innerText()).toContain(text);
      return page.locator('*').count();
    };
    expect(await elements(MARKUP)).toBe(await elements('plain'));

    const { page } = await open(context, '');
    const xml = JSON.stringify(renderJunit(reportSaying(`${MARKUP}\0\uffff`)));
    const suite = `new DOMParser().parseFromString(${xml}, 'text/xml').querySelector('testsuite')`;
    expect(await page.evaluate(`${suite}.getAttribute('name')`)).toBe(`${MARKUP}\\x00\\uffff`);
  });
});
