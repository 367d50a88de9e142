/**
 * An edit of a plain array or dictionary makes a whole new one, so saving it would list every item again. Storage
 * therefore writes a large one as pages, which are short arrays of its items. A page whose items are the same as in the
 * last save is the very same array, and so is written as a reference like anything else that was saved before.
 */

import { PAGED, SET } from '../tokens';
import { createParts, itemOf, nameOf, type Parts } from './parts';

type Page = readonly unknown[];

const PAGE_LENGTH = 256;

/** A shorter page is not kept, but joins the new items beside it. Otherwise each push would add a page. */
const MIN_KEPT_LENGTH = 32;

/** Arrays, dictionaries, maps and sets can have pages. */
export const needsPages = ({ kind, count }: Parts): boolean => count > 2 * PAGE_LENGTH && kind >= SET;

function isAt(page: Page, whole: Parts, start: number): boolean {
  if (start + page.length > whole.count) return false;
  for (let i = 0; i < page.length; i++) if (!Object.is(page[i], itemOf(whole, start + i))) return false;
  return true;
}

/** Adds the items from `from` up to `to`, as new pages of even length. */
function addPages(pages: Page[], whole: Parts, from: number, to: number): void {
  for (let left = Math.ceil((to - from) / PAGE_LENGTH); left > 0; left--) {
    const page = new Array<unknown>(Math.ceil((to - from) / left));
    for (let i = 0; i < page.length; i++) page[i] = itemOf(whole, from++);
    pages.push(page);
  }
}

const lengthOf = (pages: readonly Page[]): number => pages.reduce((sum, page) => sum + page.length, 0);

/** An old page is looked for as far from the start as it was, and as far from the end. O(items). */
function split(whole: Parts, oldPages: readonly Page[]): Page[] {
  const pages: Page[] = [];
  const growth = whole.count - lengthOf(oldPages);
  let done = 0;
  let oldStart = 0;
  for (const page of oldPages) {
    const places = page.length < MIN_KEPT_LENGTH ? [] : [oldStart, oldStart + growth];
    const start = places.find((place) => place >= done && isAt(page, whole, place));
    oldStart += page.length;
    if (start === undefined) continue;
    addPages(pages, whole, done, start);
    pages.push(page);
    done = start + page.length;
  }
  addPages(pages, whole, done, whole.count);
  return pages;
}

/** Remembers the pages that were last written at each path of a state. */
export class PageCache {
  private readonly pagesByPath = new Map<string, readonly Page[]>();

  /** `whole` as its kind and then its pages. */
  partsOf(whole: Parts, path: readonly string[]): Parts {
    const key = JSON.stringify(path);
    const pages = split(whole, this.pagesByPath.get(key) ?? []);
    this.pagesByPath.set(key, pages);
    return { ...createParts(PAGED, [whole.kind, ...pages]), whole };
  }
}

/** The names of the items being written in `open`, of which `started` counts those begun. Pages have none. */
export function pathOf(open: readonly Parts[], started: readonly number[]): string[] {
  const path: string[] = [];
  for (let depth = 1; depth < open.length; depth++) {
    const { whole, items } = open[depth];
    const before = whole === undefined ? 0 : lengthOf(items.slice(1, started[depth++] - 1) as Page[]);
    path.push(nameOf(whole ?? open[depth], before + started[depth] - 1));
  }
  return path;
}
