/** The rows that lead docs/performance.md. */

/** A heading, what goes before the suite's name, and the scenario. */
export const CORE_COLUMNS = [
  ['1,000', '', '1,000 random integers'],
  ['100,000', '', '100,000 random integers'],
  ['1,000, own comparator', '', '1,000 random integers, custom comparator'],
  ['100,000, own comparator', '', '100,000 random integers, custom comparator'],
  ['1,000, among several', 'mixed-', '1,000 random integers, custom comparator'],
  ['100,000, among several', 'mixed-', '100,000 random integers, custom comparator'],
];

/** A label, the suite and the work. */
export const CORE_LINES = [
  ['map: `get`', 'map', 'get'],
  ['map: `insert`', 'map', 'insert'],
  ['with priorities: `insert`', 'priorities', 'insert'],
  ['with priorities: `pop`', 'priorities', 'pop'],
  ['with priorities: `setWeight`', 'priorities', 'setWeight'],
];

const SEARCH = '100,000 rows, a word that a tenth have';
const jobs = (count, shape) => `${count} empty jobs, ${shape} (processes × concurrency)`;

/** A label, the suite, the scenario and the work. */
export const LAYERS = [
  ['Redux `updateOne`, then the first 50, of 100', 'redux', '100 entities', 'updateOne, first 50'],
  ['the same, of 100,000', 'redux', '100,000 entities', 'updateOne, first 50'],
  ['a commit to an undo history of 100', 'history', '100 revisions', 'commit'],
  ['the same, of 10,000', 'history', '10,000 revisions', 'commit'],
  [
    'an edit, then the first 50 of a view of 100,000',
    'views',
    '100,000 rows, half of them filtered out',
    'one edit, first 50',
  ],
  ['a keystroke in a search of 100,000', 'views-search', SEARCH, 'first 50'],
  ['the same, with the count', 'views-search', SEARCH, 'first 50 and the count'],
  ['two edits among 100,000, merged', 'merge', '100,000 entities or lines', 'two entities'],
  ['saving 100,000 entities after an edit', 'storage', '100,000 entities in LevelDB', 'save after one edit'],
  ['loading them', 'storage', '100,000 entities in LevelDB', 'load'],
  ['an empty job on PostgreSQL, one at a time', 'jobs', jobs('4,000', '1 × 1'), 'one job'],
  ['the same, 8 at a time in each of 4 processes', 'jobs', jobs('16,000', '4 × 8'), 'one job'],
  ['a keystroke in a text, every version kept', 'text-typing', 'sveltecomponent', 'edit'],
];
