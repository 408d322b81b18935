// How long the event loop waits while ndfold/promises works: in plain calls, and in examples/server.js
// under a bounded load on loopback.

const { deepStrictEqual } = require('node:assert');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { request } = require('node:http');
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { json } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const np = require('ndfold');
const later = require('ndfold/promises');
const { measureApart, peakMegabytes } = require('../harness/apart.js');
const { formatHeading, formatLine, formatTime } = require('../harness/report.js');

const SIZE = 1e8;
const POSTS = 40;
const CALLS = { sum: [], cumsum: [], insert: [SIZE / 2, 0.5], sort: [] };

/** A delay includes the timer's own period of 1 ms. */
function watchLoop() {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  return () => ({ p99: delays.percentile(99) / 1e9, longest: delays.max / 1e9, megabytes: peakMegabytes() });
}

async function measureCalls(name) {
  const args = [np.random.rand([SIZE]), ...CALLS[name]];
  const times = { now: [], later: [] };
  const timed = async (api, samples) => {
    const start = performance.now();
    await api[name](...args);
    samples.push((performance.now() - start) / 1000);
  };
  await later.sum([1]);
  const rounds = name === 'sort' ? 3 : 15;
  const report = watchLoop();
  while (times.later.length < rounds) await timed(later, times.later);
  const delays = report();
  while (times.now.length < rounds) await timed(np, times.now);
  const [now, off] = [times.now, times.later].map((samples) => samples.sort((a, b) => a - b)[rounds >> 1]);
  return { ...delays, now, later: off };
}

async function measureSmallCall() {
  const a = np.ones(11);
  let start = performance.now();
  await later.sum(a);
  const first = (performance.now() - start) / 1000;
  start = performance.now();
  for (let i = 0; i < 10_000; i++) await later.sum(a);
  return { first, each: (performance.now() - start) / 1000 / 10_000 };
}

function serve() {
  const server = require('../../examples/server.js').createSumServer();
  server.listen(0, '127.0.0.1', () => {
    const report = watchLoop();
    process.on('message', () => process.send(report())).on('disconnect', () => process.exit());
    process.send(server.address().port);
  });
}

/** Two clients post large arrays without a pause, while a third posts a small one every 5 ms. */
async function loadServer(dtype) {
  const child = fork(__filename);
  const [port] = await once(child, 'message');
  const report = async () => (child.send('report'), (await once(child, 'message'))[0]);
  const poster = (array) => {
    const [body, expected] = [np.save(null, array), String(np.sum(array))];
    return async () => {
      const [response] = await once(
        request({ host: '127.0.0.1', port, method: 'POST', path: '/sum' }).end(body),
        'response',
      );
      deepStrictEqual(String((await json(response)).sum), expected);
    };
  };
  const [large, small] = [SIZE, 11].map((size) => poster(np.full(size, 3, { dtype })));
  let [sent, halfway] = [0];
  const heavyClient = async () => {
    while (sent < POSTS) {
      const number = ++sent;
      await large();
      if (number === POSTS / 2) halfway = await report();
    }
  };
  const lightClient = async () => {
    while (sent < POSTS) await Promise.all([small(), sleep(5)]);
  };
  await Promise.all([heavyClient(), heavyClient(), lightClient()]);
  const { p99, longest, megabytes } = await report();
  child.disconnect();
  return [`1e8 ${dtype}`, formatTime(p99), formatTime(longest), `${halfway.megabytes}, ${megabytes} MB`];
}

async function measureEventLoop() {
  const lines = [
    formatHeading(['call on 1e8 float64', 'synchronous', 'awaited', 'delay, p99', 'delay, longest']),
  ];
  for (const name of Object.keys(CALLS)) {
    const result = measureApart(__filename, 'measureCalls', name);
    lines.push(
      formatLine([name, ...['now', 'later', 'p99', 'longest'].map((key) => formatTime(result[key]))]),
    );
  }
  const { first, each } = measureApart(__filename, 'measureSmallCall');
  lines.push(
    '',
    `An awaited sum of 11 values takes ${formatTime(each)}. The first call, which starts a thread, takes ${formatTime(first)}.`,
    '',
  );
  lines.push(
    formatHeading([
      'bodies posted to the server',
      'delay, p99',
      'delay, longest',
      `peak resident after ${POSTS / 2}, ${POSTS} bodies`,
    ]),
  );
  for (const dtype of ['uint8', 'float32']) lines.push(formatLine(await loadServer(dtype)));
  console.log(lines.join('\n'));
  return { table: lines.join('\n') };
}

module.exports = { loadServer, measureCalls, measureEventLoop, measureSmallCall };
if (require.main === module) serve();
