import { geometricMean, ratioOf } from './format.js';

const timed = (suite) => (row) => row.suite === suite && row.unit === 'ns';
const large = (test) => (row) => test(row) && row.scenario.size >= 100_000;
const sized = (size, test) => (row) => test(row) && row.scenario.size === size;
const doing = (work, test) => (row) => test(row) && work.test(row.work);
const isCore = (row) => ['priorities', 'map', 'bulk'].includes(row.suite);

const lowest = (rows) => Math.min(...rows.map(ratioOf));
const mean = (rows) => geometricMean(rows.map(ratioOf));
const leadOverPosting = ([{ values }]) => values['posting the tree'] / values.evertreap;

/** The project's goals: a name, the rows it is about, how they are summed up, and the least lead that meets it. */
export const TARGETS = [
  ['With priorities, 100,000 and up: geometric mean', large(timed('priorities')), mean, 4],
  ...['insert', 'pop', 'setWeight', 'delete'].map((work) => [
    `… worst \`${work}\``,
    doing(new RegExp(work), large(timed('priorities'))),
    lowest,
    2,
  ]),
  ['As a sorted map, 100,000 and up: geometric mean', large(timed('map')), mean, 1.3],
  ['… worst row', large(timed('map')), lowest, 0.9],
  ...['build', 'union', 'diff'].map((work) => [
    `Whole trees, 100,000 and up: worst ${work}`,
    doing(new RegExp(work), large(timed('bulk'))),
    lowest,
    1,
  ]),
  ['Memory per entry: worst row', doing(/per entry/, isCore), lowest, 1],
  [
    'Memory per version, with priorities: worst row',
    doing(/version/, ({ suite }) => suite === 'priorities'),
    lowest,
    1,
  ],
  ['Memory per version, as a sorted map: worst row', doing(/version/, ({ suite }) => suite === 'map'), lowest, 1],
  ['At 1,000 entries: worst row', sized(1000, isCore), lowest, 0.75],
  ['`batch` over single edits: geometric mean', timed('batch'), mean, 2],
  ['A frozen root beside a plain one: worst row', timed('frozen'), lowest, 1 / 1.5],
  ['Redux `updateOne` and first 50, at 100,000', sized(100_000, doing(/first 50/, timed('redux'))), lowest, 1000],
  ['… at 100', sized(100, doing(/first 50/, timed('redux'))), lowest, 1],
  ['An edit made visible to a worker, over posting the tree', doing(/fastest/, timed('threads')), leadOverPosting, 300],
  [
    'A snapshot’s `get` on numbers, beside the Handle’s',
    doing(/get/, (row) => row.suite === 'snapshot' && row.scenario.keys === 'int'),
    lowest,
    0.5,
  ],
];
