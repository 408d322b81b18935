// Puts the JSON of benchmark runs into docs/benchmarks.md and its chart: publish.js file.json…

const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { drawChart } = require('./harness/chart.js');
const {
  BRIEF_COLUMNS,
  FULL_COLUMNS,
  formatHeading,
  formatRow,
  speedUp,
  summarise,
} = require('./harness/report.js');

const docs = join(__dirname, '..', 'docs');

function tableOf(columns, rows) {
  return [formatHeading(Object.keys(columns)), ...rows.map((row) => formatRow(columns, row))].join('\n');
}

/** For a suite with too many rows to print. */
function describeSlower(rows) {
  const slower = rows.filter((row) => speedUp(row) < 1);
  const table = slower.length > 0 ? `\n\n${tableOf(BRIEF_COLUMNS, slower)}` : '';
  return `${summarise(rows)} Slower than NumPy: ${slower.length}.${table}`;
}

function describe({ suite, rows, table }) {
  if (suite === 'sweep' || suite === 'family') return describeSlower(rows);
  return table ?? `${tableOf(suite === 'main' ? FULL_COLUMNS : BRIEF_COLUMNS, rows)}\n\n${summarise(rows)}`;
}

for (const file of process.argv.slice(2)) {
  const results = JSON.parse(readFileSync(file, 'utf8'));
  const page = join(docs, 'benchmarks.md');
  const section = new RegExp(`(?<=<!-- ${results.suite} -->)[^]*?(?=<!-- end -->)`);
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(section, () => `\n\n${describe(results)}\n\n`),
  );
  if (results.suite === 'main') writeFileSync(join(docs, 'speed.svg'), drawChart(results));
}
