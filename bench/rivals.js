// The contenders other than ndfold. Each `enter` prepares one row and returns its contender.

const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const np = require('ndfold');
const { assertAllclose, assertArrayEqual } = require('ndfold/testing');
const { startPython, startServer } = require('../test/support/line-server.js');
const { loopOf } = require('./timing.js');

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

/** Undefined unless it has been installed with `npm ci --prefix bench/numpy-ts`. */
async function startNumpyTs() {
  const ts = await import('./numpy-ts/index.mjs').catch(() => undefined);
  if (!ts) return undefined;
  // Its arrays live in WebAssembly memory, which it asks users to size and to give back.
  ts.configureWasm({ maxMemory: 2 ** 30 });
  const held = [];
  const convert = (value) => {
    if (!(value instanceof np.NDArray)) return value;
    held.push(ts.array(value.data, value.dtype));
    held.push(held.at(-1).reshape(...value.shape));
    return held.at(-1);
  };
  return {
    enter(row, given) {
      for (const array of held.splice(0)) array.dispose();
      const [args, { axis, ...others }] = splitOptions(given);
      if (Object.keys(others).length > 0) return undefined;
      const inputs = args.map((arg, i) =>
        i > 0 && arg.dtype === 'int64' ? Array.from(arg.data, Number) : convert(arg),
      );
      return loopOf(ts[row.call], axis === undefined ? inputs : [...inputs, axis], '?.dispose?.()');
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
  const root = join(__dirname, '..');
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
