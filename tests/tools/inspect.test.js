import { deepStrictEqual as same } from 'node:assert';
import { createHandle } from 'evertreap';
import { createCursor, sharing, toDot, toText, viewOf } from 'evertreap/inspect';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, objectsIn, range } from '../support/helpers.js';

const h = createHandle({ runLength: 1 });
const treeOf = (keys) => h.from(keys.map((key) => [key, null]));
const seven = treeOf([...'abcdefg']);
const keysOf = (views) => Array.from(views, (view) => view.entries[0].key).join('');

/** Every version on the way to a random tree. */
const histories = fc
  .tuple(fc.constantFrom(1, 3), fc.array(fc.nat(60), { minLength: 1, maxLength: 50, size: 'max' }))
  .map(([runLength, keys]) => {
    const handle = createHandle({ runLength });
    const roots = [null];
    for (const key of keys) roots.push(handle.upsert(roots.at(-1), key, roots.length, key % 5));
    return { handle, roots };
  });

test('a cursor matches an index into an array, while later versions are made', () => {
  const move = fc.tuple(fc.constantFrom('seek', 'seekIndex', 'next', 'previous'), fc.integer({ min: -62, max: 62 }));
  fc.assert(
    fc.property(histories, fc.array(move), ({ handle, roots }, moves) => {
      const root = roots[roots.length >> 1];
      const entries = [...handle.entries(root)];
      const cursor = createCursor(handle, root);
      let index = -1;
      for (const [name, input] of moves) {
        const seek = entries.filter(({ key }) => key < input).length;
        const seekIndex = input < 0 ? entries.length + input : input;
        index = Math.max(-1, Math.min({ seek, seekIndex, next: index + 1, previous: index - 1 }[name], entries.length));
        same([cursor[name](input), cursor.entry, cursor.index], [entries[index], entries[index], index]);
      }
    }),
  );
});

test('a cursor needs its Handle', () => expect(failure(() => createCursor(seven)).message).toMatch(/createHandle/));

test('views agree with the Handle and with each other', () => {
  fc.assert(
    fc.property(histories, ({ handle, roots }) => {
      for (const root of [roots[1], roots.at(-1)]) {
        const top = viewOf(root);
        const views = [...top.walk()];
        same([views.flatMap((view) => view.entries), top.height], [[...handle.entries(root)], handle.height(root)]);
        for (const view of views) {
          const below = view.fold((all, node) => [...all, ...node.entries], []);
          const paths = (nodes) => nodes.map((node) => node.path);
          same([view.size, view.leastWeight], [below.length, Math.min(...below.map((entry) => entry.weight))]);
          same(top.follow(view.path).entries, view.entries);
          same(
            paths(view.pathFromRoot()),
            range(view.depth + 1, (depth) => view.path.slice(0, depth)),
          );
          same(paths(top.nodesAtDepth(view.depth)), paths(views.filter((other) => other.depth === view.depth)));
        }
      }
    }),
  );
});

test('walks go in three orders, from any node', () => {
  const top = viewOf(seven);
  expect(['pre', 'in', 'post'].map((order) => keysOf(top.walk(order)))).toEqual(['dbacfeg', 'abcdefg', 'acbegfd']);
  expect(keysOf(top.right.walk('post'))).toBe('egf');
  expect(keysOf([top.follow('lr'), top.follow('lr').parent])).toBe('cb');
  expect([top.follow('lrl'), top.parent, viewOf(null)]).toEqual([undefined, undefined, undefined]);
  expect(failure(() => top.follow('left')).code).toBe('INVALID_ARGUMENT');
});

test('a shared node has the parent of the version it was reached in', () => {
  const edited = h.upsert(seven, 'b', 'new');
  expect([seven, edited].map((root) => viewOf(root).follow('ll').parent.entries[0].value)).toEqual([null, 'new']);
});

test('sharing matches a count of objects', () => {
  fc.assert(
    fc.property(histories, ({ roots }) => {
      const nodes = roots.flatMap((root) => [...objectsIn(root)].filter((object) => 'left' in object));
      const repeats = nodes.filter((node, i) => nodes.indexOf(node) < i);
      same(sharing(roots), { total: nodes.length, distinct: new Set(nodes).size, shared: new Set(repeats).size });
    }),
  );
});

describe('pictures', () => {
  test('text shows the tree on its side', () => {
    const lines = ['   ┌─ a', '┌─ b', '│  └─ c', 'd', '│  ┌─ e', '└─ f', '   └─ g'];
    expect(toText(seven, { label: ({ key }) => key })).toBe(lines.join('\n'));
    expect(toText(null)).toBe('(empty)');
  });

  test('DOT draws a shared node once', () => {
    const dot = toDot({ before: seven, after: h.upsert(seven, 'a', 'new') }, { label: ({ key }) => key });
    expect([...'abcdefg'].map((key) => dot.split(`label="${key}"`).length - 1)).toEqual([2, 2, 1, 2, 1, 1, 1]);
  });

  test('labels stay text', () => {
    const text = '"]; x -> y; \\N &lt;\n\u001b[2J';
    const options = { label: () => text };
    const escaped = String.raw`"\"]; x -> y; \\N &amp;lt;\\u000a\\u001b[2J"`;
    expect(toDot({ [text]: treeOf([1]) }, options).split(escaped)).toHaveLength(3);
    expect(toText(treeOf([1]), options)).toBe(String.raw`"]; x -> y; \N &lt;\u000a\u001b[2J`);
  });

  test('a big tree is elided, and every entry is accounted for', () => {
    const big = treeOf(range(10_000));
    for (const picture of [toText(big, { maxNodes: 7 }), toDot(big, { maxNodes: 7 })]) {
      const hidden = Array.from(picture.matchAll(/… (\d+) more/g), (match) => Number(match[1]));
      expect([hidden.length, hidden.reduce((a, b) => a + b)]).toEqual([8, 9993]);
    }
  });
});
