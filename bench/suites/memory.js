// Time and memory at scale. Each measurement has a process of its own, for a clean peak.

const { deepStrictEqual } = require('node:assert');
const np = require('ndfold');
const { measureApart } = require('../harness/apart.js');
const { formatHeading, formatLine, formatTime } = require('../harness/report.js');

const CALLS = {
  sum: (a) => np.sum(a),
  'sum as float32, masked, transposed': (a) =>
    np.sum(a.reshape([-1, 1000]).T, {
      axis: 1,
      dtype: 'float32',
      where: np.less(np.arange(a.size / 1000), 77),
    }),
  nanvar: (a) => np.nanvar(a),
  cumsum: (a) => np.cumsum(a),
  'cumsum in place': (a) => np.cumsum(a, { out: a }).get(0),
  'insert at 1e5 positions': (a) => np.insert(a, np.random.randint(0, a.size, 1e5), 1),
  'insert, flattening a transpose': (a) => np.insert(a.reshape([-1, 1000]).T, 5, 1),
};

const peakMegabytes = () => (process.resourceUsage().maxRSS * 1024) / 1e6;

function measureOne(name, size) {
  CALLS[name](np.ones(2e5));
  const a = np.full(size, 1e-9);
  const before = peakMegabytes();
  const resultMegabytes = (CALLS[name](a).data?.byteLength ?? 0) / 1e6;
  const extra = peakMegabytes() - before - resultMegabytes;
  const times = [];
  const peaks = [];
  for (let call = 1; call <= 30; call++) {
    const start = performance.now();
    CALLS[name](a);
    times.push((performance.now() - start) / 1000);
    if (call % 15 === 0) peaks.push(Math.round(peakMegabytes()));
  }
  return [
    formatTime(times.sort((x, y) => x - y)[15]),
    `${resultMegabytes.toFixed(0)} MB`,
    `${Math.max(0, extra).toFixed(1)} MB`,
    `${peaks.join(', ')} MB`,
  ];
}

function checkBeyond32Bits() {
  const size = 2 ** 31 + 1001;
  const a = np.ones(size, { dtype: 'uint8' });
  a.set(size - 2, 9);
  const grown = np.insert(a, size - 1, 5);
  deepStrictEqual(
    [a.sum(), a.argmax(), grown.slice('-3:').tolist()],
    [BigInt(size + 8), size - 2, [9, 5, 1]],
  );
  deepStrictEqual(np.cumsum(a, { dtype: 'uint8', out: a }).get(-1), (size + 8) % 256);
  return `sum, argmax, insert and cumsum are right on a uint8 array of ${size.toLocaleString('en-US')} elements.`;
}

function measureMemory() {
  const lines = [
    formatHeading(['call', 'elements', 'time', 'result', 'other memory', 'peak resident after 15, 30 calls']),
  ];
  for (const name of Object.keys(CALLS)) {
    for (const size of ['1e7', '1e8'])
      lines.push(formatLine([name, size, ...measureApart(__filename, 'measureOne', name, Number(size))]));
  }
  const table = `${lines.join('\n')}\n\n${checkBeyond32Bits()}`;
  console.log(table);
  return { table };
}

module.exports = { measureMemory, measureOne };
