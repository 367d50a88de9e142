/**
 * The code samples in the docs, written out as files. Each page gets a folder. A sample whose first line is
 * `// name.ts` takes that name, so that later samples on its page can import it. A fence marked `ts browser` or
 * `tsx browser` is compiled but not run.
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const read = (path) => readFileSync(path, 'utf8');

export const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** `PAGES=regex` takes only the samples of the pages that match. */
export function writeSamples(folder) {
  const wanted = pages.filter((page) => new RegExp(process.env.PAGES ?? '').test(page));
  return wanted.flatMap((page) =>
    Array.from(read(page).matchAll(/^```([jt]sx?)( browser)?\n([\s\S]*?)^```/gm), ([, language, browser, code], i) => {
      const directory = join(folder, page.replaceAll('/', '-'));
      const name = /^\/\/ ([\w-]+\.tsx?)\n/.exec(code)?.[1] ?? `sample-${i + 1}.${language}`;
      mkdirSync(directory, { recursive: true });
      writeFileSync(join(directory, name), code);
      return { page, name, directory, language, runs: browser === undefined };
    }),
  );
}
