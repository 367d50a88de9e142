import IntervalTree from '@flatten-js/interval-tree';
import { createIntervals } from 'evertreap/intervals';
import { randomInts, range } from '../../tests/support/helpers.js';
import { chain, time, weigh } from '../measure.js';

const libraries = {
  evertreap() {
    const { add, remove, overlapping } = createIntervals();
    return { empty: () => null, add, remove, count: (root, start, end) => [...overlapping(root, start, end)].length };
  },
  // It is mutable, and its intervals include their ends.
  '@flatten-js/interval-tree': () => ({
    empty: () => new IntervalTree(),
    add: (tree, start, end, value) => tree.insert([start, end - 1], value) && tree,
    remove: (tree, start, end, value) => tree.remove([start, end - 1], value) && tree,
    count: (tree, start, end) => tree.search([start, end - 1]).length,
  }),
};

export default {
  title: 'Intervals, beside a mutable tree',
  scenarios: [{ size: 100_000 }],
  libraries: Object.keys(libraries),
  run(library, { size }) {
    const { empty, add, remove, count } = libraries[library]();
    const random = randomInts(9);
    const spans = range(size + 2000, () => random(size * 100)).map((start) => [start, start + 1 + random(1000)]);
    const edit = (change, tree, from, to) =>
      chain(tree, to - from, (result, i) => change(result, spans[from + i][0], spans[from + i][1], from + i + 1));
    const build = () => edit(add, empty(), 0, size);
    const full = build();
    const all = (tree) => count(tree, 0, size * 200);
    return {
      'add, then remove': time(2000, () => edit(remove, edit(add, full, size, size + 2000), size, size + 2000), all),
      'query, 10 results': time(2000, () => chain(0, 2000, (total, i) => total + count(full, ...spans[size + i]))),
      'per interval': weigh(size, build, all),
    };
  },
};
