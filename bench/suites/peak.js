// Peak resident memory of programs that make many results, beside the same programs on plain typed arrays.

const { once } = require('node:events');
const http = require('node:http');
const { Worker } = require('node:worker_threads');
const { measureApart, peakMegabytes } = require('../harness/apart.js');
const { formatHeading, formatLine } = require('../harness/report.js');

/** Results of 0.1 to 8 MB. */
const SIZES = [12_500, 1e6, 1e5, 5e5, 25_000, 1e6, 2.5e5];
const RUNS = 3;

function plainNegative(a) {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = -a[i];
  return result;
}

/** `negative` at once and awaited, for ndfold or for plain typed arrays. */
function library(ours) {
  if (ours) return { now: require('ndfold').negative, later: require('ndfold/promises').negative };
  return {
    now: plainNegative,
    later: (a) => new Promise((resolve) => setImmediate(() => resolve(plainNegative(a)))),
  };
}

const inputs = (sizes) => sizes.map((size) => new Float64Array(size).fill(1));

function keepSome({ now }, sizes = SIZES, calls = 600, kept = 5) {
  const [arrays, recent] = [inputs(sizes), []];
  for (let i = 0; i < calls; i++) recent[i % kept] = now(arrays[i % arrays.length]);
}

const PROGRAMS = {
  'a loop that keeps its last 5 results': (functions) => keepSome(functions),
  'the same, with 8 MB results alone': (functions) => keepSome(functions, [1e6]),
  'the same, with 80 MB results': (functions) => keepSome(functions, [1e7], 40),
  'a loop of 80 MB results that keeps 1': (functions) => keepSome(functions, [1e7], 40, 1),
  async 'an awaited loop that keeps 5'({ later }) {
    const [arrays, recent] = [inputs(SIZES), []];
    for (let i = 0; i < 600; i++) recent[i % 5] = await later(arrays[i % arrays.length]);
  },
  async 'an HTTP server, 32 requests at once'({ later }) {
    const arrays = inputs(SIZES);
    let served = 0;
    const server = http.createServer(async (_, response) => {
      const result = await later(arrays[served++ % arrays.length]);
      response.end(String(result.size ?? result.length));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const client = async () => {
      for (let i = 0; i < 25; i++) {
        const [response] = await once(
          http.get({ host: '127.0.0.1', port: server.address().port }),
          'response',
        );
        await once(response.resume(), 'end');
      }
    };
    await Promise.all(Array.from({ length: 32 }, client));
    server.close();
  },
  'four workers that each keep 5'(_, ours) {
    const program = `const peak = require(${JSON.stringify(__filename)}); peak.keepSome(peak.library(${ours}))`;
    return Promise.all(Array.from({ length: 4 }, () => once(new Worker(program, { eval: true }), 'exit')));
  },
  'one small result in 1,000 is kept'({ now }) {
    const [arrays, kept] = [inputs([100, 10, 700]), []];
    for (let i = 0; i < 2e6; i++) {
      const result = now(arrays[i % 3]);
      if (i % 1000 === 0) kept.push(result);
    }
  },
};

async function measureOne(name, ours, objects) {
  const kept = Array.from({ length: objects }, (_, i) => ({ i, list: [i] }));
  const before = process.memoryUsage.rss() / 1e6;
  await PROGRAMS[name](library(ours), ours);
  return { peak: Math.round(peakMegabytes() - before), objects: kept.length };
}

function measurePeaks(filter) {
  const lines = [formatHeading(['program', 'heap', 'ndfold', 'plain', 'difference'])];
  console.log(lines[0]);
  for (const name of Object.keys(PROGRAMS).filter((each) => filter.test(each))) {
    for (const objects of /workers|small/.test(name) ? [0] : [0, 2e6]) {
      const [ours, plain] = [true, false].map((isOurs) =>
        Math.max(
          ...Array.from(
            { length: RUNS },
            () => measureApart(__filename, 'measureOne', name, isOurs, objects).peak,
          ),
        ),
      );
      lines.push(
        formatLine([name, objects ? '200 MB' : 'small', `${ours} MB`, `${plain} MB`, `${ours - plain} MB`]),
      );
      console.log(lines.at(-1));
    }
  }
  return { table: lines.join('\n') };
}

module.exports = { keepSome, library, measureOne, measurePeaks };
