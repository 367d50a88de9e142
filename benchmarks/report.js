/** Writes docs/benchmarks.md, and the figures and the chart in docs/performance.md, from results.json. */
import { readFileSync, writeFileSync } from 'node:fs';
import { APP_STATE_IMPORTS, bundleBytes, importBytes } from './bundles.js';
import { drawChart } from './chart.js';
import { formatRatio, formatValue, ratioOf, scenarioName } from './format.js';
import { CORE_COLUMNS, CORE_LINES, LAYERS } from './headlines.js';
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

const GRIDS = ['priorities', 'map', 'bulk', 'batch', 'frozen', 'limit', 'mixed-priorities', 'mixed-map', 'max-heap'];

/** The suites that lead the page. The others follow. */
const FIRST = [
  'priorities',
  'map',
  'mixed-priorities',
  'mixed-map',
  'max-heap',
  'queue',
  'bulk',
  'redux',
  'views',
  'views-search',
  'history',
  'merge',
  'storage',
  'storage-plain',
  'persist',
  'jobs',
  'codemirror',
  'text-typing',
  'text',
  'text-diff',
  'list',
];

function section(suite) {
  const all = rowsOf(suite);
  if (!GRIDS.includes(suite)) return `## ${suites[suite].title}\n\n${list(all)}`;
  const rivals = Object.keys(all[0].values).slice(1).join(', ');
  const grids = distinct(all.map((row) => row.unit)).map((unit) => grid(all.filter((row) => row.unit === unit)));
  return [`## ${suites[suite].title}`, `Each cell is the lead, then our own figure. Beside: ${rivals}.`, ...grids].join(
    '\n\n',
  );
}

function find(suite, scenario, work) {
  const row = rowsOf(suite).find((row) => scenarioName(row.scenario) === scenario && row.work === work);
  if (row === undefined) throw new Error(`results.json has no row "${work}" in "${suite}: ${scenario}".`);
  return row;
}

const coreLine = ([label, suite, work]) => [
  label,
  ...CORE_COLUMNS.map(([, prefix, scenario]) => lead(find(prefix + suite, scenario, work))),
];

function layerLine([label, ...place]) {
  const row = find(...place);
  const { evertreap, ...others } = row.values;
  const [peer, value] = Object.entries(others).sort(([, a], [, b]) => a - b)[0];
  return [label, formatValue(evertreap, row.unit), `${formatValue(value, row.unit)}, ${peer}`, lead(row)];
}

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const entryPoints = Object.keys(JSON.parse(readFileSync(at('../entry-points.json'), 'utf8'))).map((path) =>
  path.replace('.', 'evertreap'),
);
const generated = {
  core: table(['lead', ...CORE_COLUMNS.map(([label]) => label)], CORE_LINES.map(coreLine)),
  layers: table(['work', 'evertreap', 'the best peer', 'lead'], LAYERS.map(layerLine)),
  bundles: table(
    ['import', 'size'],
    [
      ['`createHandle` alone', kilobytes(bundleBytes('evertreap', '{ createHandle }'))],
      ...Object.entries(APP_STATE_IMPORTS).map(([label, imports]) => [label, kilobytes(importBytes(imports))]),
      ...entryPoints.map((path) => [`\`${path}\``, kilobytes(bundleBytes(path))]),
    ],
  ),
};
const page = readFileSync(at('../docs/performance.md'), 'utf8');
const refill = (_, name) => `<!-- ${name} -->\n${generated[name]}\n<!-- end -->`;
writeFileSync(at('../docs/performance.md'), page.replace(/<!-- (\w+) -->[\s\S]*?<!-- end -->/g, refill));

const introduction = `Measured on ${machine}. A lead is the best peer's figure divided by ours, and bold marks the rows
that evertreap loses. [Performance](performance.md) has the summary and the method.`;
const sections = distinct([...FIRST, ...Object.keys(suites)]).map(section);
writeFileSync(at('../docs/benchmarks.md'), `${['# All benchmark results', introduction, ...sections].join('\n\n')}\n`);

const charted = (suite) => rowsOf(suite).filter((row) => row.unit === 'ns' && row.scenario.size >= 100_000);
writeFileSync(
  at('../docs/images/speed.svg'),
  drawChart(GRIDS.slice(0, 3).map((suite) => [suites[suite].title, charted(suite)])),
);
