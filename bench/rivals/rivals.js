// The contenders other than ndfold. Each `enter` prepares one row and returns its contender.

const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { Worker } = require('node:worker_threads');
const np = require('ndfold');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { startServer } = require('../../test/support/line-server.js');
const { startNumpys } = require('./python.js');

function splitOptions(args) {
  return args.at(-1).constructor === Object ? [args.slice(0, -1), args.at(-1)] : [args, {}];
}

/** NumPy adds naively down slow axes and ndfold does not, so float totals differ by NumPy's error. Elementary functions differ in the last places. */
function check(row, ours, theirs) {
  const isTotal = /^(nan)?(sum|mean|var|std)$|normal/.test(row.call) && theirs.dtype.startsWith('float');
  if (/^(exp|log(?!ical)|sin|cos|tanh|power)/.test(row.call) && theirs.dtype.startsWith('float'))
    assertAllclose(ours, theirs, { rtol: 4 * np.finfo(theirs.dtype).eps, message: row.name });
  else if (!isTotal) assertArrayEqual(ours, theirs, { message: row.name });
  else assertAllclose(ours, theirs, { rtol: theirs.dtype === 'float32' ? 1e-3 : 1e-11, message: row.name });
}

const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** The call as a NumPy user writes it, and the values of its names. */
function inPython(row, given) {
  const [args, options] = splitOptions(given);
  const names = { ...Object.fromEntries(args.map((arg, i) => [`arg${i}`, arg])), ...options };
  const named = Object.keys(options).map((key) => `${snakeCase(key)}=${key}`);
  const setup = Array.isArray(options.axis) ? 'axis = tuple(axis)' : '';
  return [
    { setup, expression: `np.${snakeCase(row.call)}(${[...args.map((_, i) => `arg${i}`), ...named]})` },
    names,
  ];
}

/** `enter` gives two contenders: NumPy as installed, and with glibc keeping freed memory. */
async function startNumpy() {
  const servers = await startNumpys();
  return {
    version: await servers[0].versionOf('numpy'),
    close: () => servers.forEach((server) => server.close()),
    async enter(row, given, ourResults) {
      const [installed, kept] = await Promise.all(
        servers.map((server) => server.enter(...inPython(row, given), ourResults.length)),
      );
      ourResults.forEach((ours, i) => check(row, ours, installed.results[i]));
      return { numpy: installed.run, kept: kept.run };
    },
  };
}

/** Undefined unless it has been installed with `npm ci --prefix bench/rivals/numpy-ts`. */
function startNumpyTs() {
  if (!existsSync(join(__dirname, 'numpy-ts', 'node_modules'))) return undefined;
  let worker;
  const close = () => worker?.terminate();
  const describe = (arg, i) => {
    if (!(arg instanceof np.NDArray)) return arg;
    return i > 0 ? Array.from(arg.data, Number) : { data: arg.data, dtype: arg.dtype, shape: [...arg.shape] };
  };
  return {
    close,
    /** Undefined for options that it lacks, and for a first call that fails or takes over two seconds. */
    async enter(row, given) {
      await close();
      const [args, { axis, ...others }] = splitOptions(given);
      if (Object.keys(others).length > 0) return undefined;
      const workerData = {
        call: row.call,
        args: [...args.map(describe), ...(axis === undefined ? [] : [axis])],
      };
      worker = new Worker(join(__dirname, 'numpy-ts', 'worker.js'), { workerData });
      const run = async (calls, signal) => (
        worker.postMessage(calls),
        (await once(worker, 'message', { signal }))[0]
      );
      const answers = await run(1, AbortSignal.timeout(2000)).catch(() => undefined);
      if (answers === undefined) await close();
      return answers === undefined ? undefined : run;
    },
  };
}

function bytesOf(value) {
  if (value instanceof np.NDArray) return value.size * value.data.BYTES_PER_ELEMENT;
  return typeof value === 'object'
    ? Object.entries(value).reduce((total, [key, item]) => total + (key === 'out' ? 0 : bytesOf(item)), 0)
    : 0;
}

/** Undefined without CMake. */
async function startLimits() {
  const root = join(__dirname, '..', '..');
  try {
    execFileSync('cmake', ['-S', root, '-B', join(root, 'build-limits')], { stdio: 'ignore' });
    execFileSync('cmake', ['--build', join(root, 'build-limits'), '--target', 'limits'], { stdio: 'ignore' });
  } catch {
    return undefined;
  }
  const server = await startServer(join(root, 'build-limits', 'limits'), []);
  return {
    close: server.close,
    enter(row, args, results, kind) {
      const [read, written] = [bytesOf(args), bytesOf(results)];
      // Below this the cost of a call is all there is.
      if (read < 100_000) return undefined;
      const line = `${kind ?? (written === 0 ? 'read' : 'copy')} ${read} ${written} ${np.runtime().threads}`;
      return (calls) => server.ask(`${line} ${calls}`);
    },
  };
}

module.exports = { startLimits, startNumpy, startNumpyTs };
