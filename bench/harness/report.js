// Results as Markdown, which reads well in a terminal and goes into the docs unchanged.

function formatTime(seconds) {
  const [unit, scale] = seconds < 1e-6 ? ['ns', 1e9] : seconds < 1e-3 ? ['µs', 1e6] : ['ms', 1e3];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

function formatRatio(ratio) {
  return `${ratio >= 10 ? ratio.toFixed(0) : ratio >= 1 ? ratio.toFixed(1) : ratio.toFixed(ratio < 0.01 ? 3 : 2)}×`;
}

/** Against the faster of NumPy's two configurations. */
const speedUp = ({ times }, name = 'ndfold') =>
  Math.min(times.numpy.median, times.kept?.median ?? Infinity) / times[name].median;
const limitOf = ({ times }) => Math.min(times.limit.median, times.stream?.median ?? Infinity);
const timeOf =
  (name) =>
  ({ times }) =>
    `${formatTime(times[name].median)} ±${Math.round(times[name].spread * 50)}%`;
const ratioOf = (name) => (row) => (row.times[name] ? formatRatio(speedUp(row, name)) : '');

const BASIC_COLUMNS = {
  call: (row) => row.name,
  NumPy: timeOf('numpy'),
  'memory kept': timeOf('kept'),
  ndfold: timeOf('ndfold'),
  ratio: (row) => `**${formatRatio(speedUp(row))}**`,
};

const BRIEF_COLUMNS = { ...BASIC_COLUMNS, 'with dispose()': ratioOf('disposing') };

const FULL_COLUMNS = {
  ...BASIC_COLUMNS,
  '1 thread': ratioOf('oneThread'),
  AVX2: ratioOf('avx2'),
  'numpy-ts': ratioOf('numpyTs'),
  'plain JS': ratioOf('plain'),
  limit: (row) => (row.times.limit ? formatTime(limitOf(row)) : ''),
  'time ÷ limit': (row) => (row.times.limit ? (row.times.ndfold.median / limitOf(row)).toFixed(2) : ''),
};

function formatLine(cells) {
  return `| ${cells.map((cell, i) => cell.padEnd([34, 13, 13][i] ?? 9)).join(' | ')} |`;
}

const formatHeading = (titles) => `${formatLine(titles)}\n${formatLine(titles.map(() => '---'))}`;
const formatRow = (columns, row) => formatLine(Object.values(columns).map((cell) => cell(row)));

function geometricMean(ratios) {
  return formatRatio(Math.exp(ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length));
}

function summarise(all) {
  const rows = all.filter((row) => !row.beyond);
  const meanOf = (name) => geometricMean(rows.map((row) => speedUp(row, name)));
  const others = Object.entries({ oneThread: 'on one thread', avx2: 'with AVX2' })
    .filter(([name]) => rows.every((row) => row.times[name]))
    .map(([name, title]) => `, ${meanOf(name)} ${title}`);
  const which = rows.length < all.length ? `the first ${rows.length}` : rows.length;
  return `Geometric mean of ${which} rows: ${meanOf('ndfold')}${others.join('')}.`;
}

/** Says which rivals ran, and which were not found. */
function describeRivals(rivals) {
  const found = rivals.filter(({ version }) => version).map(({ title, version }) => `${title} ${version}`);
  const absent = rivals.filter(({ version }) => !version).map(({ title }) => title);
  return `Against ${found.join(', ') || 'nothing'}.${absent.length > 0 ? ` Not found: ${absent.join(', ')}.` : ''}`;
}

function listSlower(rows) {
  const slower = rows.filter((row) => speedUp(row) < 1);
  if (slower.length === 0) return 'No row is slower than NumPy.';
  return ['Slower than NumPy:', ...slower.map((row) => formatRow(BRIEF_COLUMNS, row))].join('\n');
}

module.exports = {
  BRIEF_COLUMNS,
  FULL_COLUMNS,
  describeRivals,
  formatHeading,
  formatLine,
  formatRatio,
  formatRow,
  formatTime,
  geometricMean,
  listSlower,
  speedUp,
  summarise,
};
