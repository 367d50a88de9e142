/** Rewrites the figures in docs/performance.md, and its chart, from results.json. */
import { readFileSync, writeFileSync } from 'node:fs';
import { bundleBytes } from './bundles.js';
import { drawChart } from './chart.js';
import { formatRatio, formatValue, ratioOf, scenarioName } from './format.js';
import { suites } from './jobs.js';

const at = (path) => new URL(path, import.meta.url);
const { machine, rows } = JSON.parse(readFileSync(at('results.json'), 'utf8'));
const rowsOf = (suite) => rows.filter((row) => row.suite === suite);
const distinct = (items) => [...new Set(items)];

const table = (heads, lines) =>
  [heads, heads.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const lead = (row) => (ratioOf(row) < 1 ? `**${formatRatio(ratioOf(row))}**` : formatRatio(ratioOf(row)));

/** A line for each scenario and a column for each work, for the suites with many of both. */
function grid(suiteRows) {
  const works = distinct(suiteRows.map((row) => row.work));
  const lines = distinct(suiteRows.map((row) => scenarioName(row.scenario))).map((name) => {
    const cells = works.map((work) =>
      suiteRows.find((row) => row.work === work && scenarioName(row.scenario) === name),
    );
    return [name, ...cells.map((row) => `${lead(row)} ${formatValue(row.values.evertreap, row.unit)}`)];
  });
  return table(['scenario', ...works], lines);
}

function list(suiteRows) {
  const libraries = distinct(suiteRows.flatMap((row) => Object.keys(row.values)));
  const valuesOf = (row) => libraries.map((library) => formatValue(row.values[library], row.unit));
  const lines = suiteRows.map((row) => [scenarioName(row.scenario), row.work, ...valuesOf(row), lead(row)]);
  return table(['scenario', 'work', ...libraries, 'lead'], lines);
}

const GRIDS = ['priorities', 'map', 'bulk', 'batch', 'frozen', 'limit', 'mixed-priorities', 'mixed-map'];

/** The suites that lead the page. The others follow. */
const FIRST = [
  'priorities',
  'map',
  'mixed-priorities',
  'mixed-map',
  'bulk',
  'redux',
  'views',
  'history',
  'queue',
  'storage',
  'persist',
  'text-typing',
  'text',
  'list',
];

function section(suite) {
  const all = rowsOf(suite);
  if (!GRIDS.includes(suite)) return `### ${suites[suite].title}\n\n${list(all)}`;
  const rivals = Object.keys(all[0].values).slice(1).join(', ');
  const grids = distinct(all.map((row) => row.unit)).map((unit) => grid(all.filter((row) => row.unit === unit)));
  return [
    `### ${suites[suite].title}`,
    `Each cell is the lead, then our own figure. Beside: ${rivals}.`,
    ...grids,
  ].join('\n\n');
}

const kilobytes = (...bundle) => `${(bundleBytes(...bundle) / 1000).toFixed(1)} kB`;
const entryPoints = Object.keys(JSON.parse(readFileSync(at('../entry-points.json'), 'utf8'))).map((path) =>
  path.replace('.', 'evertreap'),
);
const generated = {
  bundles: table(
    ['import', 'size'],
    [
      ['`createHandle` alone', kilobytes('evertreap', '{ createHandle }')],
      ...entryPoints.map((path) => [`\`${path}\``, kilobytes(path)]),
    ],
  ),
  results: [`Measured on ${machine}.`, ...distinct([...FIRST, ...Object.keys(suites)]).map(section)].join('\n\n'),
};
const page = readFileSync(at('../docs/performance.md'), 'utf8');
const refill = (_, name) => `<!-- ${name} -->\n${generated[name]}\n<!-- end -->`;
writeFileSync(at('../docs/performance.md'), page.replace(/<!-- (bundles|results) -->[\s\S]*?<!-- end -->/g, refill));

const charted = (suite) => rowsOf(suite).filter((row) => row.unit === 'ns' && row.scenario.size >= 100_000);
writeFileSync(
  at('../docs/images/speed.svg'),
  drawChart(GRIDS.slice(0, 3).map((suite) => [suites[suite].title, charted(suite)])),
);
