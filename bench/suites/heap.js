// The main table's calls in a program that also holds 1 GB of JS objects, where collecting the whole heap takes
// seconds. That program and one with a small heap take turns.

const { createInterface } = require('node:readline');
const { setTimeout } = require('node:timers/promises');
const np = require('ndfold');
const later = require('ndfold/promises');
const { startServer } = require('../../test/support/line-server.js');
const { formatHeading, formatLine, formatTime } = require('../harness/report.js');
const { callsPerSample, loopOf } = require('../harness/timing.js');

const OBJECTS = 1e7;
const [ROUNDS, SECONDS] = [5, 0.2];

function timed(run) {
  return async (calls) => {
    const start = performance.now();
    await run(calls);
    return (performance.now() - start) / 1000 / calls;
  };
}

function awaited(name, size, atOnce, call) {
  return {
    name: `${name}, ${size}, awaited${atOnce > 1 ? `, ${atOnce} at once` : ''}`,
    leastCalls: 16 * atOnce,
    enter: (a = np.ones(Number(size))) =>
      timed((calls) => {
        const caller = async () => {
          while (calls-- > 0) await call(a);
        };
        return Promise.all(Array.from({ length: atOnce }, caller));
      }),
  };
}

function fourSteps(a) {
  const grown = np.insert(a, 5, 1);
  return np.sum(np.subtract(np.cumsum(np.abs(grown)), grown));
}

const ROWS = [
  ...require('../rows/main.js').map(({ name, call, make }) => ({
    name,
    enter: () => loopOf(np[call], make()),
  })),
  awaited('insert', '1e7', 1, (a) => later.insert(a, 5, 1)),
  awaited('cumsum', '1e6', 1, later.cumsum),
  awaited('cumsum', '1e6', 16, later.cumsum),
  awaited('insert', '1e5', 64, (a) => later.insert(a, 5, 1)),
  { name: 'four steps, 1e7', enter: () => loopOf(fourSteps, [np.ones(1e7)]) },
];

/** Each answer is a mean, since the collections are the point. */
async function serve(objects) {
  const kept = Array.from({ length: objects }, (_, i) => ({ i, list: [i] }));
  let current;
  for await (const line of createInterface({ input: process.stdin })) {
    const row = ROWS[Number(line)];
    if (current?.row !== row) {
      current = { row, run: row.enter(), calls: row.leastCalls ?? 1 };
      // Making the inputs starts a collection of its own, which is not the calls'. Its sweep goes on afterwards.
      globalThis.gc();
      await setTimeout(objects > 0 ? 1000 : 0);
      current.calls = await callsPerSample(current.run, SECONDS, current.calls);
    }
    console.log(await current.run(current.calls));
  }
  return kept;
}

async function measureHeap(filter) {
  const servers = await Promise.all(
    [0, OBJECTS].map((objects) =>
      startServer(process.execPath, [
        '--expose-gc',
        '-e',
        `require(${JSON.stringify(__filename)}).serve(${objects})`,
      ]),
    ),
  );
  const lines = [formatHeading(['call', 'small heap', 'heap of 1 GB', 'times as slow'])];
  console.log(lines[0]);
  for (const row of ROWS.filter(({ name }) => filter.test(name))) {
    const samples = [[], []];
    for (let round = 0; round < ROUNDS; round++)
      for (const [i, server] of servers.entries())
        samples[i].push(await server.ask(String(ROWS.indexOf(row))));
    const [small, large] = samples.map((each) => each.sort((a, b) => a - b)[ROUNDS >> 1]);
    lines.push(formatLine([row.name, formatTime(small), formatTime(large), (large / small).toFixed(2)]));
    console.log(lines.at(-1));
  }
  for (const server of servers) server.close();
  return { table: lines.join('\n') };
}

module.exports = { measureHeap, serve };
