/** The viewer's page in Chromium, as a user reads and points at it. */
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';

export interface ViewerPage {
  readonly page: Page;
  /** Console messages, script errors, and requests to anywhere but the viewer. */
  readonly complaints: string[];
  /** Once every question has been answered and drawn. */
  settled(): Promise<void>;
  reading(label: string): Promise<string>;
  /** For a picture that fits its pane. */
  clickPixel(x: number, y: number, size: { width: number; height: number }): Promise<void>;
}

/** The picture keeps this far from the edges of its pane. */
const MARGIN = 8;

export async function openViewer(
  browser: Browser,
  url: string,
  options: BrowserContextOptions = {},
): Promise<ViewerPage> {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
  page.setDefaultTimeout(60_000);
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) complaints.push(request.url());
  });
  const settled = async (): Promise<void> => {
    await page.evaluate(`(async () => {
      for (let idle = 0; idle < 3; idle = document.body.ariaBusy === 'false' ? idle + 1 : 0)
        await new Promise(requestAnimationFrame);
    })()`);
  };
  await page.goto(url);
  await settled();
  return {
    ...{ page, complaints, settled },
    async reading(label) {
      await settled();
      return page.locator(`output[aria-label="${label}"]`).innerText();
    },
    async clickPixel(x, y, { width, height }) {
      const pane = await page.locator('.stage canvas').boundingBox();
      const scale = Math.min(
        (pane.width - 2 * MARGIN) / width,
        (pane.height - 2 * MARGIN) / height,
      );
      await page.mouse.click(
        pane.x + pane.width / 2 + (x + 0.5 - width / 2) * scale,
        pane.y + pane.height / 2 + (y + 0.5 - height / 2) * scale,
      );
      await settled();
    },
  };
}
