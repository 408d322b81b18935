// A contender is an async function from a number of calls to the seconds that each took.

const { setTimeout } = require('node:timers/promises');

let loops = 0;

/** A call site of its own, as in a user's program. V8 would share one among equal sources. */
function loopOf(func, args, after = '') {
  const names = args.map((_, i) => `arg${i}`);
  const loop = new Function(
    'func',
    'calls',
    ...names,
    `/* ${loops++} */ let result; for (let i = 0; i < calls; i++) (result = func(${names}))${after}; return result;`,
  );
  return (calls) => {
    const start = process.hrtime.bigint();
    loop(func, calls, ...args);
    return Number(process.hrtime.bigint() - start) / 1e9 / calls;
  };
}

/** Doubles as the warm-up. A loop must be long enough twice running, since first calls are slow ones. */
async function callsPerSample(contender, seconds, least = 1) {
  const isLongEnough = async (calls) => (await contender(calls)) * calls >= seconds / 2;
  let calls = least;
  while (!((await isLongEnough(calls)) && (await isLongEnough(calls)))) calls *= 2;
  return calls * 2;
}

function quantile(sorted, share) {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** Contenders take turns, so that a slow spell of the machine falls on all of them. */
async function race(contenders, { rounds, seconds, restMs = 0 }) {
  const entries = [];
  for (const [name, run] of Object.entries(contenders))
    if (run) entries.push({ name, run, calls: await callsPerSample(run, seconds), samples: [] });
  for (let round = 0; round < rounds; round++)
    for (const { run, calls, samples } of entries) {
      // OpenBLAS's threads spin for a while after a call, and would take a core from the next contender.
      if (restMs > 0) await setTimeout(restMs);
      samples.push(await run(calls));
    }
  return Object.fromEntries(
    entries.map(({ name, samples }) => {
      const median = quantile(
        samples.sort((a, b) => a - b),
        0.5,
      );
      return [name, { median, spread: (quantile(samples, 0.75) - quantile(samples, 0.25)) / median }];
    }),
  );
}

module.exports = { callsPerSample, loopOf, race };
