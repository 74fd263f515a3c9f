import { findTool } from './tools.js';

export const chromiumPath = findTool('chromium', 'chromium-browser', 'google-chrome');

/** Opens `url` in headless Chromium for the length of `use`. */
export async function withPage(url: string, use) {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-quic'] });
  try {
    const page = await browser.newPage();
    await page.goto(url);
    return await use(page);
  } finally {
    await browser.close();
  }
}
