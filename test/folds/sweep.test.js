// Every fold that the library defines, through every driver, against exact arithmetic.
//
// The files in exact/ export a reference for each fold: `of(values, call)`, and optionally the `options` and the
// `kinds` of data to try. It gives the exact result, `{ near, within }`, or undefined where the call must fail.

const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');
const { addon } = require('../support/addon.js');
const { Rng } = require('../support/rng.js');
const { drawArray, drawLabels, drawWindow, entriesOf, KINDS, LONG_SHAPES, SHAPES } = require('./cases.js');

const REFERENCES = Object.assign(
  {},
  ...readdirSync(join(__dirname, 'exact')).map((file) => require(`./exact/${file}`)),
);
const { entryOf } = np[Symbol.for('ndfold.internals')];
const FOLDS = Object.values(np)
  .filter((func) => func?.implementation)
  .map((func) => entryOf(func).definition)
  .filter(({ fold }) => fold);
const ROUNDS = Number(process.env.SWEEP_ROUNDS ?? 14);

function drawCall(rng, { name, args, options: taken, fold }, reference, form, isLong) {
  const kind = rng.pick(reference.kinds ?? Object.keys(KINDS));
  const shape = rng.pick(isLong ? LONG_SHAPES : SHAPES);
  const axis = isLong ? 0 : rng.int(0, shape.length - 1);
  const arrays = args.filter((arg) => arg !== 'q').map(() => drawArray(rng, kind, shape));
  const isFloat = arrays[0].dtype.startsWith('float');
  const labels = form.includes('key') ? drawLabels(rng, shape[axis]) : undefined;
  const takesMinCount = isFloat && !['position', 'flag', 'count'].includes(fold.gives);
  const takesMask = taken.includes('where') && (form !== 'axis' || reference.masksAxis !== false);
  const options = {
    ...rng.pick(reference.options ?? [{}]),
    axis,
    by: labels && (rng.chance(0.5) ? labels : np.categorical(labels)),
    window: form.includes('window') ? drawWindow(rng, shape[axis], takesMinCount) : undefined,
    where: takesMask && rng.chance(0.25) ? drawArray(rng, 'bool', shape) : undefined,
    skipNan: taken.includes('skipNan') ? rng.chance(0.5) : undefined,
  };
  const run = (first) => np[name](first, ...arrays.slice(1), ...(reference.rest ?? []), options);
  return { kind, form, arrays, labels, options, isFloat, skips: fold.skipsNan || options.skipNan, run };
}

function outcomeOf(run) {
  try {
    return run();
  } catch (error) {
    if (error.name !== 'ValueError' || !/no element|all NaN/.test(error.message)) throw error;
    return undefined;
  }
}

function bitsOf(result) {
  const values = result?.dtype.startsWith('float') ? np.where(np.isnan(result), NaN, result) : result;
  return values && np.save(null, np.ascontiguousarray(values)).toString('latin1');
}

/** On each instruction set, on one thread and on three, and at the end of a fused chain. */
function otherOutcomes({ run, arrays: [a] }) {
  const { isa, threads, availableIsas } = np.runtime();
  try {
    const outcomes = availableIsas.map((each, i) => {
      addon.setIsa(each);
      np.setThreads(i % 2 === 0 ? 3 : 1);
      return outcomeOf(() => run(a));
    });
    const chained = np.fuse((given) => run(np.where(true, given, given)));
    return [...outcomes, outcomeOf(() => chained(a))];
  } finally {
    addon.setIsa(isa);
    np.setThreads(threads);
  }
}

function referenceOf(reference, call, lane, rows) {
  const { options, isFloat, skips, kind, form } = call;
  const [x, y, mask] = lane;
  const masked = rows.filter((row) => mask?.[row] ?? true);
  const kept = masked.filter((row) => !skips || !(Number.isNaN(x[row]) || Number.isNaN(y?.[row])));
  if (kept.length < options.window?.minCount) return NaN;
  const last = kind === 'float32' ? 2 ** -23 : 2 ** -52;
  return reference.of(
    kept.map((row) => x[row]),
    {
      options,
      isFloat,
      form,
      skips: skips && isFloat,
      dtype: call.arrays[0].dtype,
      rows: kept,
      second: y && kept.map((row) => y[row]),
      hadNan: kept.length < masked.length,
      // The share of the terms' size that a total may be off by. Sums by key carry their errors along.
      rounding: last * (form === 'key' ? 2 : form === 'axis' ? 16 : 2 + kept.length / 2),
      // The same for a difference of totals. Within a window, they are measured from a term that may be an outlier.
      cancelling:
        last +
        2 ** -52 *
          (64 + (form.includes('window') && kind === 'spiky' ? 1 : 0) * kept.length) *
          (4 + Math.sqrt(kept.length)),
    },
  );
}

function agrees(found, wanted) {
  if (typeof wanted !== 'object')
    return typeof found === 'bigint' ? found === BigInt(wanted) : Object.is(found, wanted);
  return Number.isFinite(wanted.near)
    ? Math.abs(found - wanted.near) <= wanted.within
    : Object.is(found, wanted.near);
}

function check(rng, reference, call) {
  const { arrays, labels, options, kind, form } = call;
  const { axis, window, where } = options;
  const label = JSON.stringify({
    kind,
    form,
    shape: arrays[0].shape,
    ...options,
    by: labels && new Set(labels).size,
    where: !!where,
    window: window && { ...window, over: undefined },
  });
  const result = outcomeOf(() => call.run(arrays[0]));
  const bits = bitsOf(result);
  expect([label, otherOutcomes(call).findIndex((other) => bitsOf(other) !== bits)]).toEqual([label, -1]);

  const length = arrays[0].shape[axis];
  const [count, rowsOf] = entriesOf(length, labels, window);
  const asLanes = (a, each) => np.moveaxis(a, axis, -1).reshape([a.size / each, each]);
  const inputs = [arrays[0], arrays[1], where].map((a) => a && asLanes(a, length));
  const laneAt = (lane) => inputs.map((a) => a?.slice(lane).tolist());
  if (result === undefined) {
    const fails = (lane) =>
      Array.from({ length: count }).some(
        (_, entry) => referenceOf(reference, call, lane, rowsOf(entry)) === undefined,
      );
    return expect([
      label,
      Array.from({ length: inputs[0].shape[0] }).some((_, lane) => fails(laneAt(lane))),
    ]).toEqual([label, true]);
  }
  const results = asLanes(form === 'axis' ? np.expandDims(result, axis) : result, count);
  for (const lane of new Set([inputs[0].shape[0] - 1, rng.int(0, inputs[0].shape[0] - 1)])) {
    const values = laneAt(lane);
    // Both ends, and random entries for as long as the reference has not had too many terms.
    for (let turn = 0, terms = 0; turn < Math.min(count, 48) && (turn < 2 || terms < 6000); turn++) {
      const entry =
        turn === 1 ? count - 1 : count <= 48 || turn === 0 ? Math.max(0, turn - 1) : rng.int(0, count - 1);
      const rows = rowsOf(entry);
      const [found, wanted] = [results.get(lane, entry), referenceOf(reference, call, values, rows)];
      if (wanted === undefined || !agrees(found, wanted))
        expect({ label, lane, entry, found }).toEqual({ label, lane, entry, wanted });
      terms += rows.length + (window ? length / 100 : 0);
    }
  }
}

test('there are folds to sweep', () => expect(FOLDS.length).toBeGreaterThan(30));

test.each(FOLDS.map((definition, seed) => [definition.name, definition, seed]))(
  '%s',
  (name, definition, seed) => {
    const reference = REFERENCES[definition.fold.skipsNan ? name.slice('nan'.length) : name];
    if (!reference) throw new Error(`no file in test/folds/exact has a reference for ${name}`);
    const rng = new Rng(seed);
    const forms = [
      'axis',
      'key',
      ...(definition.options.includes('window') ? ['window', 'key and window'] : []),
    ];
    for (const form of forms) {
      for (let round = 0; round < ROUNDS; round++)
        check(rng, reference, drawCall(rng, definition, reference, form, round % 7 === 6));
    }
  },
);
