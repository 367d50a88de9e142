import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { afterAll, beforeAll } from 'vitest';
import { launch } from './chromium.js';

/**
 * For the tests of one file, serves the paths that match `scripts`, and at any other a page that loads `entry`.
 * `browser` and `origin` are set once the tests start.
 */
export function servePage({ entry, scripts, headersFor = () => ({}), launchOptions }) {
  const server = createServer(async ({ url }, response) => {
    const isScript = scripts.test(url);
    response.writeHead(200, { 'Content-Type': isScript ? 'text/javascript' : 'text/html', ...headersFor(url) });
    response.end(
      isScript ? await readFile(`.${url}`) : `<!doctype html><script type="module" src="${entry}"></script>`,
    );
  });
  const site = { browser: undefined, origin: undefined };
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    site.origin = `http://127.0.0.1:${server.address().port}`;
    site.browser = await launch(launchOptions);
  });
  afterAll(async () => {
    await site.browser?.close();
    server.close();
  });
  return site;
}
