// The model that the replay checks against. It shares no code with evertreap, and counts code points as recordings do.

/** @typedef {import('./trace.js').Patch} Patch */

const BLOCK = 512;

/** @type {(letters: string[]) => number} */
const unitsIn = (letters) => letters.reduce((units, letter) => units + letter.length, 0);

/** Letters in blocks, so that an edit does not copy them all. */
export class PlainText {
  /** @type {{ letters: string[], units: number }[]} */
  #blocks = [{ letters: [], units: 0 }];

  /** @param {string} content */
  constructor(content) {
    this.splice([0, 0, content]);
  }

  /**
   * Applies a patch that counts code points, and gives the same patch in UTF-16 code units.
   * @param {Patch} patch
   * @returns {Patch}
   */
  splice([position, deleted, inserted]) {
    const blocks = this.#blocks;
    let first = 0;
    let offset = 0;
    for (; position > blocks[first].letters.length; first++) {
      position -= blocks[first].letters.length;
      offset += blocks[first].units;
    }
    let end = first;
    for (let reached = 0; end === first || reached < position + deleted; end++) reached += blocks[end].letters.length;

    const old = /** @type {string[]} */ ([]).concat(...blocks.slice(first, end).map(({ letters }) => letters));
    const head = old.slice(0, position);
    const letters = head.concat([...inserted], old.slice(position + deleted));
    const count = Math.floor(letters.length / BLOCK) || 1;
    const fresh = Array.from({ length: count }, (_, i) =>
      letters.slice(i * BLOCK, i + 1 < count ? (i + 1) * BLOCK : undefined),
    ).map((part) => ({ letters: part, units: unitsIn(part) }));
    blocks.splice(first, end - first, ...fresh);
    return [offset + unitsIn(head), unitsIn(old.slice(position, position + deleted)), inserted];
  }

  toString() {
    return this.#blocks.map(({ letters }) => letters.join('')).join('');
  }
}
