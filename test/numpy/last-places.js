// Prints the greatest error of each of our own elementary functions, and fails if one is above what the docs say.

const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const np = require('ndfold');

const COUNT = 250_000;
const uniform = (low, high) => np.random.uniform({ low, high, size: COUNT });

/** Every bit pattern is as likely, in the first part. The others are where the functions do most. */
function argumentsOf(dtype) {
  const words = np.random.randint(0, 2 ** 32, 2 * COUNT, { dtype: 'uint32' });
  const anything = np.frombuffer(words.toTypedArray(), { dtype }).slice(`:${COUNT}`);
  const nearZeros = uniform(0, 1e6)
    .rint()
    .multiply(Math.PI / 2);
  return np.concatenate(
    [
      anything,
      uniform(-750, 750),
      uniform(-4, 4),
      uniform(-50, 0).exp2().multiply(uniform(-1, 1)).add(1),
      nearZeros,
    ],
    { dtype, casting: 'unsafe' },
  );
}

np.random.seed(1);
const folder = mkdtempSync(join(tmpdir(), 'ndfold-ulp-'));
for (const dtype of ['float64', 'float32']) {
  const x = argumentsOf(dtype);
  for (const name of ['exp', 'exp2', 'expm1', 'log', 'log2', 'log10', 'log1p', 'sin', 'cos', 'tanh'])
    np.savez(join(folder, `${name}-${dtype}.npz`), { x, result: np[name](x) });
  // Powers whose results span the whole range.
  const reach = dtype === 'float64' ? 750 : 105;
  const y = np.tile(uniform(-reach, reach), 5).divide(x.abs().log()).astype(dtype);
  np.savez(join(folder, `power-${dtype}.npz`), { x: x.abs(), y, result: np.power(x.abs(), y) });
}
const errors = JSON.parse(
  execFileSync(process.env.PYTHON ?? 'python3', [join(__dirname, 'last-places.py'), folder]),
);
rmSync(folder, { recursive: true });
console.table(errors);
process.exitCode = Object.entries(errors).every(
  ([name, { float32, float64 }]) => float32 <= 0.52 && float64 <= (name === 'power' ? 1.2 : 1),
)
  ? 0
  : 1;
