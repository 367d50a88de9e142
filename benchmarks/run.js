import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { compare } from './compare.js';
import { formatRatio, formatValue, ratioOf } from './format.js';
import { allJobs, headingOf, suites } from './jobs.js';

const USAGE = `npm run bench -- [--quick] [--check] [--filter REGEX] [--save]
  --quick   fewer rounds, at 100,000 entries and below, on two variants
  --check   only checks that every row runs and that the libraries agree, and prints no figures
  --filter  only the scenarios whose heading matches, such as "^map: 100,000 random"
  --save    replace these scenarios in benchmarks/results.json, from which "npm run bench:report" makes the docs`;

function readOptions() {
  try {
    const flag = { type: 'boolean' };
    const options = { quick: flag, check: flag, filter: { type: 'string' }, save: flag };
    const { values } = parseArgs({ options });
    if (values.save && (values.quick || values.check)) throw new Error('--save needs every round.');
    return { ...values, filter: new RegExp(values.filter ?? '') };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const { quick, check, filter, save } = readOptions();

const isSlow = ({ size, comparator, order }) => size > 100_000 || comparator === 'custom' || order === 'ascending';
const jobs = allJobs.filter(({ heading, scenario }) => filter.test(heading) && !(quick && isSlow(scenario)));
if (jobs.length === 0) {
  console.error(`No scenario matches ${filter}. The suites are: ${Object.keys(suites).join(', ')}.`);
  process.exit(2);
}

const results = [];
for (const [index, job] of jobs.entries()) {
  console.log(`\n[${index + 1}/${jobs.length}] ${job.heading}`);
  const print = (work, cells, ratio) =>
    console.log(
      work.padEnd(26) +
        cells.map((cell, i) => cell.padStart(Math.max(9, job.libraries[i].length) + 2)).join('') +
        ratio.padStart(10),
    );
  if (check) {
    for (const { work } of await compare(job, 1)) console.log(`ok  ${work}`);
    continue;
  }
  print('', job.libraries, 'lead');
  for (const row of await compare(job, quick ? 3 : 9, quick ? 1 : job.processes)) {
    print(
      row.work,
      job.libraries.map((library) => formatValue(row.values[library], row.unit)),
      formatRatio(ratioOf(row)),
    );
    results.push(row);
  }
}

if (save) {
  const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`;
  const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value);
  const file = new URL('results.json', import.meta.url);
  const saved = JSON.parse(readFileSync(file, 'utf8')).rows;
  const rowsOf = (job) => (jobs.includes(job) ? results : saved).filter((row) => headingOf(row) === job.heading);
  const rows = allJobs.flatMap(rowsOf).map((row) => JSON.stringify(row, rounded));
  writeFileSync(file, `{"machine":${JSON.stringify(machine)},"rows":[\n${rows.join(',\n')}\n]}\n`);
}
