// The contenders other than ndfold. Each `enter` prepares one row and returns its contender.

const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { existsSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Worker } = require('node:worker_threads');
const np = require('ndfold');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { startPython, startServer } = require('../../test/support/line-server.js');

function splitOptions(args) {
  return args.at(-1).constructor === Object ? [args.slice(0, -1), args.at(-1)] : [args, {}];
}

/** NumPy adds naively down slow axes and ndfold does not, so float totals differ by NumPy's error. */
function check(row, ours, theirs) {
  const isTotal = /^(nan)?(sum|mean|var|std)$|normal/.test(row.call) && theirs.dtype.startsWith('float');
  if (!isTotal) assertArrayEqual(ours, theirs, { message: row.name });
  else assertAllclose(ours, theirs, { rtol: theirs.dtype === 'float32' ? 1e-3 : 1e-11, message: row.name });
}

async function startNumpy() {
  const python = await startPython(join(__dirname, 'numpy_server.py'));
  const folder = mkdtempSync(join(tmpdir(), 'ndfold-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const numpy = {
    close: python.close,
    async enter(row, given, ourResults) {
      let files = 0;
      const nextFile = () => join(folder, `${files++}.npy`);
      const [args, options] = splitOptions(given);
      const results = ourResults.map(nextFile);
      const encode = (value) => {
        if (Array.isArray(value)) return value.map(encode);
        if (!(value instanceof np.NDArray)) return value;
        const { data, dtype, shape, strides, offset } = value;
        const file = nextFile();
        np.save(file, new np.NDArray(data, { dtype }));
        return { file, shape, strides, offset };
      };
      const named = Object.fromEntries(Object.entries(options).map(([name, value]) => [name, encode(value)]));
      const request = JSON.stringify({ call: row.call, args: encode(args), options: named, results });
      numpy.version = await python.ask(request);
      ourResults.forEach((ours, i) => check(row, ours, np.load(results[i])));
      return (calls) => python.ask(JSON.stringify({ calls }));
    },
  };
  return numpy;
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
      const reuses = row.dispose || splitOptions(args)[1].out || written < 1e6;
      const line = `${kind ?? (written === 0 ? 'read' : reuses ? 'copy' : 'new')} ${read} ${written} ${np.runtime().threads}`;
      return (calls) => server.ask(`${line} ${calls}`);
    },
  };
}

module.exports = { startLimits, startNumpy, startNumpyTs };
