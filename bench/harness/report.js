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
const limitOf = ({ times }) => Math.max(times.limit?.median ?? NaN, times.chain?.median ?? 0);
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
  target: (row) => (row.target ? `${row.target}×${speedUp(row) < row.target ? ' missed' : ''}` : ''),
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

function geometricMean(rows) {
  return formatRatio(Math.exp(rows.reduce((total, row) => total + Math.log(speedUp(row)), 0) / rows.length));
}

function summarise(rows) {
  const folds = rows.filter((row) => row.group === 'folds');
  const ofFolds =
    folds.length > 0 ? ` Of the ${folds.length} reductions and scans: ${geometricMean(folds)}.` : '';
  return `Geometric mean of ${rows.length} rows: ${geometricMean(rows)}.${ofFolds}`;
}

function listSlower(rows) {
  const slower = rows.filter((row) => speedUp(row) < 1);
  if (slower.length === 0) return 'No row is slower than NumPy.';
  return ['Slower than NumPy:', ...slower.map((row) => formatRow(BRIEF_COLUMNS, row))].join('\n');
}

module.exports = {
  BRIEF_COLUMNS,
  FULL_COLUMNS,
  formatHeading,
  formatLine,
  formatRatio,
  formatRow,
  formatTime,
  listSlower,
  speedUp,
  summarise,
};
