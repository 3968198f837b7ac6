// Runs a function in headless Chromium, with three.js and these modules at hand. No server is needed:
// the page's requests are answered from the disk.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const SITE = 'http://localhost';
const beside = (path) => SITE + fileURLToPath(new URL(path, import.meta.url));
const imports = {
  three: beside('../node_modules/three/build/three.module.js'),
  'three/addons/': beside('../node_modules/three/examples/jsm/'),
  measures: beside('measures.js'),
  stage: beside('stage.js'),
};
const PAGE = `<script type="importmap">${JSON.stringify({ imports })}</script>`;

/** `work` gets a page, in which an absolute path is also a URL. */
export async function inBrowser(work) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync('command -v chromium').toString().trim(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking'],
  });
  try {
    const page = await browser.newPage();
    page.on('console', (message) => message.type() === 'error' && console.error(message.text()));
    await page.route(`${SITE}/**`, (route) => {
      const path = decodeURIComponent(new URL(route.request().url()).pathname);
      if (path === '/') return route.fulfill({ contentType: 'text/html', body: PAGE });
      const contentType = path.endsWith('.js') ? 'text/javascript' : 'application/octet-stream';
      return route.fulfill({ contentType, body: readFileSync(path) });
    });
    await page.goto(`${SITE}/`);
    return await work(page);
  } finally {
    await browser.close();
  }
}
