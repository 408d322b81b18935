// Exact quantiles down the rows. Each pass counts values by the next bits of their keys, which settles those bits
// of each value that is wanted.

import * as np from '../index.js';

import { typeError } from '../base/errors.js';
import { sizeOf } from '../view/view.js';
import { arranged, checkBlockSize, RowChunks } from './blocks.js';
import { reduceByKey } from './by-key.js';
import { callOf } from './calls.js';
import { reduceNode } from './functions.js';
import { foldNamed } from './fold-names.js';
import { memoryNode, type Compute, type Node } from './graph.js';
import type { ChunkedKey } from './keys.js';
import { valuesOfKeys, widthOf } from './order-keys.js';
import { wholeRegion } from './regions.js';
import type { StoredDType } from './task.js';

type Floats = np.NDArray<'float64'>;

export const CHUNKED_METHODS = ['linear', 'lower', 'higher', 'midpoint', 'nearest'];
const BITS = { least: 4, most: 16 };
/** How many counts a chunk may give in one pass. */
const MOST_COUNTS = 2 ** 19;

export interface QuantileCall {
  readonly name: string;
  /** 1-D. */
  readonly fractions: Floats;
  readonly method: string;
  readonly input: Node;
  readonly key: ChunkedKey | undefined;
  readonly dtype: StoredDType;
  readonly chunkBytes: number;
}

export function checkQuantileCall({ fractions, method, input, key, chunkBytes }: QuantileCall): void {
  if (!CHUNKED_METHODS.includes(method))
    throw typeError(`method: down a chunked array it is one of ${CHUNKED_METHODS.join(', ')}, not ${method}`);
  checkBlockSize(
    2 * fractions.size * sizeOf(input.shape.with(0, key?.count ?? 1)) * 2 ** BITS.least,
    chunkBytes,
    'so many quantiles',
  );
}

/** The values at some ranks, which `ranksOf` chooses once it knows how many each lane has. */
async function select(
  call: QuantileCall,
  lanes: number,
  ranksOf: (sizes: Floats) => Floats,
  compute: Compute,
): Promise<np.NDArray> {
  const { input, key } = call;
  let [prefixes, ranks]: [np.NDArray<'uint64'>, Floats?] = [np.zeros([1, lanes], { dtype: 'uint64' })];
  for (let left = widthOf(input.dtype); left > 0;) {
    const [searches] = prefixes.shape;
    const bits = Math.min(
      left,
      BITS.most,
      Math.max(
        BITS.least,
        Math.floor(Math.log2(Math.min(MOST_COUNTS, input.shape[0]) / (2 * call.fractions.size * lanes))),
      ),
    );
    const [shift, known, shape] = [(left -= bits), memoryNode(prefixes), [searches, lanes, 2 ** bits]];
    const chunks = new RowChunks(
      input,
      call.chunkBytes,
      Math.ceil(sizeOf(shape) / sizeOf(input.shape.slice(1))),
    );
    const partials = chunks.each(
      [input, known, ...(key ? [key.codes] : [])],
      shape,
      'float64',
      (rows, read) =>
        callOf(
          'digitCounts',
          rows(input),
          key ? rows(key.codes) : null,
          read(known, wholeRegion(known.shape)),
          shift,
          bits,
        ),
    );
    const counts = (await compute(reduceNode('sum', partials, { axis: 0 }))) as Floats;
    ranks ??= ranksOf(np.sum(counts, 2).slice(0));
    const isPassed: np.NDArray<'bool'> = np.cumsum(counts, 2).lessEqual(np.expandDims(ranks, 2));
    ranks = ranks.subtract(np.sum(np.where(isPassed, counts, 0), 2));
    prefixes = prefixes.leftShift(np.array(bits, { dtype: 'uint64' })).bitwiseOr(
      np
        .sum(isPassed, 2)
        .minimum(2 ** bits - 1)
        .astype('uint64'),
    );
  }
  return valuesOfKeys(prefixes, input.dtype);
}

/** A row for each fraction, and a column for each lane. */
export async function findQuantiles(call: QuantileCall, compute: Compute): Promise<np.NDArray> {
  const { name, fractions, method, input, key, dtype } = call;
  const { skipsNan, whole } = foldNamed(name);
  const lanes = sizeOf(input.shape.with(0, key?.count ?? 1));
  const results = np.empty([fractions.size, lanes], { dtype });
  if (results.size === 0) return results;
  let [sizes, places] = [np.zeros(lanes), np.zeros(results.shape)];
  const ranksOf = (counted: Floats): Floats => {
    [sizes, places] = [counted, np.expandDims(fractions, 1).multiply(counted.subtract(1).maximum(0))];
    if (method === 'nearest') places = places.rint();
    return np.concatenate([places.floor(), places.ceil()]);
  };
  const pairs =
    input.shape[0] === 0
      ? undefined
      : (await select(call, lanes, ranksOf, compute)).reshape([2, ...results.shape]);
  const ones = arranged(memoryNode(np.array(1)), [input.shape[0]]);
  const rows = key
    ? await compute(reduceByKey('sum', ones, key, 'float64', {}, call.chunkBytes))
    : np.array([input.shape[0]]);
  const isMissing = skipsNan ? sizes.equal(0) : sizes.less(np.repeat(rows, lanes / rows.size).maximum(1));
  for (let i = 0; i < fractions.size; i++) {
    for (let lane = 0; lane < lanes; lane++) {
      const out = results.slice(i, `${lane}:${lane + 1}`);
      const pair = isMissing.get(lane) ? undefined : pairs?.slice(':', i, `${lane}:${lane + 1}`);
      // The last step is the one that an array in memory gets, and so has its bits.
      if (!pair) out.assign(np.array(NaN, { dtype }));
      else if (whole === undefined) out.assign(np.median(pair, 0));
      else
        out.assign(
          np.quantile(
            dtype === 'float64' && input.dtype.startsWith('float') ? pair.astype(dtype) : pair,
            places.get(i, lane) % 1,
            { axis: 0, method: method as 'linear' },
          ),
        );
    }
  }
  return results;
}
