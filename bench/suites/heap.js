// Large results in a program that also holds many JS objects, where collecting the whole heap is dear.

const np = require('ndfold');
const later = require('ndfold/promises');
const { measureApart, peakMegabytes } = require('../harness/apart.js');
const { formatHeading, formatLine, formatTime } = require('../harness/report.js');

const OBJECTS = 2e6;
const [ROUNDS, CALLS] = [7, 20];
const WARM_UP_MS = 2000;
const WORK = {
  insert: (a) => np.insert(a, 5, 1),
  'insert, awaited': (a) => later.insert(a, 5, 1),
  'four steps': (a) => {
    const grown = np.insert(a, 5, 1);
    const totals = np.cumsum(np.abs(grown));
    return np.sum(np.subtract(totals, grown));
  },
};

/** Each round is a mean, since the collections are the point. */
async function measureOne(name, size, objects) {
  const kept = Array.from({ length: objects }, (_, i) => ({ i, list: [i] }));
  const a = np.ones(size);
  const secondsEach = async () => {
    const start = performance.now();
    for (let call = 0; call < CALLS; call++) await WORK[name](a);
    return (performance.now() - start) / 1000 / CALLS;
  };
  // Making the objects starts a collection of its own, which is not the call's.
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;) await secondsEach();
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await secondsEach());
  return { seconds: rounds.sort((x, y) => x - y)[ROUNDS >> 1], peak: peakMegabytes(), objects: kept.length };
}

function measureHeap() {
  const lines = [formatHeading(['call', 'elements', 'small heap', '2e6 objects', 'peak resident, each'])];
  for (const name of Object.keys(WORK)) {
    for (const size of name === 'insert' ? ['1e6', '1e7', '1e8'] : ['1e7']) {
      const runs = [0, OBJECTS].map((objects) =>
        measureApart(__filename, 'measureOne', name, Number(size), objects),
      );
      const peaks = `${runs.map(({ peak }) => peak).join(', ')} MB`;
      lines.push(formatLine([name, size, ...runs.map(({ seconds }) => formatTime(seconds)), peaks]));
    }
  }
  const table = lines.join('\n');
  console.log(table);
  return { table };
}

module.exports = { measureHeap, measureOne };
