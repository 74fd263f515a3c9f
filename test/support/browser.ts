import path from 'node:path';
import { root } from './scratch.js';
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

/** Draws each Mermaid flowchart, and returns the labels of its nodes and the number of its arrows. */
export function drawFlowcharts(sources: string[]) {
  return withPage('about:blank', async (page) => {
    await page.addScriptTag({
      path: path.join(root, 'node_modules/@mermaid-js/tiny/dist/mermaid.tiny.js'),
    });
    return page.evaluate(async (texts) => {
      const { document, mermaid } = globalThis;
      const drawn = [];
      for (const [index, text] of texts.entries()) {
        document.body.innerHTML = (await mermaid.render(`graph${index}`, text)).svg;
        drawn.push({
          labels: [...document.querySelectorAll('.node')].map((node) => node.textContent.trim()),
          arrows: document.querySelectorAll('.flowchart-link').length,
        });
      }
      return drawn;
    }, sources);
  });
}
