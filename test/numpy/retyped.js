// Seeds from a billion up draw a function's usual call, with its arrays made float16 or times.

const np = require('ndfold');
const { timeArray } = require('./draw.js');

const SEEDS_EACH = 1e9;
const MOVING =
  'concatenate stack vstack delete take takeAlongAxis repeat tile roll flip reshape transpose sort argsort unique min max nanmin nanmax argmin argmax ptp diff minimum.accumulate isnan isfinite';
const PAIRED =
  'append subtract equal notEqual less greaterEqual minimum maximum fmin fmax isin union1d intersect1d setxor1d';
const NAMES = {
  float16: `${MOVING} ${PAIRED} add multiply divide negative abs sqrt floor rint sign copysign nextafter positive fabs histogram trimZeros isinf fmin.reduce fmin.accumulate any countNonzero nonzero nanargmax`,
  datetime64: `${MOVING} ${PAIRED} quantile`,
  timedelta64: `${MOVING} ${PAIRED} add divide floorDivide remainder divmod negative positive abs sum cumsum mean median quantile percentile`,
};

function retyped(name, seed, rng, [args, options]) {
  const kind = Object.keys(NAMES)[Math.floor(seed / SEEDS_EACH) - 1];
  if (!kind) return [args, options];
  const convert = (value) => {
    if (Array.isArray(value)) return value.map(convert);
    const array = np.asarray(value);
    return kind === 'float16' ? array.astype(kind) : timeArray(rng, { kind, shape: array.shape });
  };
  const converted =
    PAIRED.split(' ').includes(name) ||
    /^(add|multiply|divide|floorDivide|remainder|divmod|copysign|nextafter)$/.test(name)
      ? 2
      : 1;
  const kept = Object.entries(options).filter(
    ([option]) => !['out', 'dtype', 'initial', 'casting', 'where', 'prepend', 'append'].includes(option),
  );
  return [args.map((arg, i) => (i < converted ? convert(arg) : arg)), Object.fromEntries(kept)];
}

/** As [name, seed]. */
function retypedCases(each) {
  return Object.values(NAMES).flatMap((names, kind) =>
    names
      .split(' ')
      .flatMap((name) => Array.from({ length: each }, (_, i) => [name, (kind + 1) * SEEDS_EACH + i])),
  );
}

module.exports = { retyped, retypedCases };
