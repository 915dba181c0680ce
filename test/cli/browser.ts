/** Opens a page in Chromium, and keeps count of all that a report must never do. */
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

export interface Visit {
  page: Page;
  /** Console messages, script errors and requests. */
  complaints: string[];
}

export function launch(executablePath: string): Promise<Browser> {
  return chromium.launch({ executablePath, args: ['--disable-gpu'] });
}

export async function visit(
  browser: Browser,
  html: string,
  options: BrowserContextOptions = {},
): Promise<Visit> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => complaints.push(request.url()));
  await page.setContent(html);
  return { page, complaints };
}
