// A window over batches. The rows that a later window can still reach are put before the next batch.

import type { Transform } from 'node:stream';
import * as np from '../index.js';

import type { FoldNames } from '../../types/functions.js';
import type { WindowRules } from '../../types/keys.js';
import type { Optional } from '../../types/options.js';
import { checkOptions, isPlainObject, toChoice, toText, type Options } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { folds, foldsValues } from '../dispatch/definitions.js';
import { attributed, BatchCheck } from './batches.js';
import { joinKeys, toBatchKey } from './known-keys.js';
import { ADDING_OPTIONS, columnOf, toPicker, transformOf, type AddingOptions } from './records.js';

type Name = Exclude<FoldNames<typeof np>, `${string}arg${string}`>;

export type RollingOptions = AddingOptions & {
  /** As for `np.mean`, but `over` is the name of a column, and there is no `center`. */
  window:
    | number
    | ({ size: number } & WindowRules)
    | ({ span: number | bigint | string; over: string } & WindowRules);
} & Optional<{
    /** For a quantile or a percentile. */
    q: number;
    method: np.QuantileOptions['method'];
    ddof: number;
    bias: boolean;
    skipNan: boolean;
    dtype: np.NumericDType;
  }>;

const FOLD_OPTIONS = ['method', 'ddof', 'dtype', 'bias', 'skipNan'];
const OPTIONS = new Set([...ADDING_OPTIONS, 'window', 'q', ...FOLD_OPTIONS]);

interface Rows {
  readonly values: np.NDArray;
  readonly by: np.Categorical | undefined;
  readonly over: np.NDArray | undefined;
}

/** The rows in the last window of each group. No later one reaches further back. */
function lastWindows({ values, by, over }: Rows, window: Options): Rows {
  const ones = np.ones(values.shape[0]);
  const key = by ?? np.categorical(ones);
  const after = key.counts.take(key.codes).subtract(np.cumsum(ones, { by: key }));
  const closed = window.closed === undefined ? undefined : 'both';
  const sizes = np.sum(ones, {
    by,
    window: { ...window, over, minCount: undefined, closed } as np.WindowInput,
  });
  const lastSizes = np.sum(sizes, { by: key, where: after.equal(0) });
  const kept = np.flatnonzero(after.less(lastSizes.take(key.codes)));
  return { values: np.take(values, kept, 0), by: by?.take(kept), over: over?.take(kept) };
}

function carrying(name: Name, options: Options): (batch: unknown) => np.NDArray {
  const { q } = options;
  const window = isPlainObject(options.window) ? options.window : { size: options.window };
  if (window.center) throw typeError('window.center: a stream cannot look ahead; use a chunked array');
  if (window.size === Infinity)
    throw new np.ValueError('window: a stream would have to keep every row; use cumsum or RunningStats');
  if ((folds().get(name)?.fold.whole !== undefined) !== (typeof q === 'number'))
    throw typeError('q: one number goes with a quantile or a percentile, and with nothing else');
  const overName = window.over === undefined ? undefined : toText(window.over, 'window.over');
  const pick = toPicker(options);
  const own = Object.fromEntries(
    Object.entries(options).filter(([option, value]) => FOLD_OPTIONS.includes(option) && value !== undefined),
  );
  const fold = ({ values, by, over }: Rows): np.NDArray =>
    (np[name] as (...args: unknown[]) => np.NDArray)(values, ...(q === undefined ? [] : [q]), {
      ...own,
      by,
      window: { ...window, over },
    });
  // So that bad options fail now, and not at the first batch.
  if (overName === undefined) fold({ values: np.zeros(1), by: undefined, over: undefined });
  const batches = new BatchCheck({ dtype: true, row: true });
  let tail: Rows | undefined;
  return (batch) =>
    attributed('rolling', () => {
      const [given, by] = pick(batch);
      const values = batches.check(np.atleast1d(given as np.ArrayInput));
      if (values.shape[0] === 0 && tail) return fold(tail).slice(':0');
      const over =
        overName === undefined
          ? undefined
          : np.asarray(columnOf(batch, overName, 'window.over') as np.ArrayInput);
      const rows = {
        values: tail ? np.concatenate([tail.values, values]) : values,
        by: by === undefined ? undefined : joinKeys(tail?.by, toBatchKey(by, values.shape[0])),
        over: tail?.over && over ? np.concatenate([tail.over, over]) : over,
      };
      const result = fold(rows)
        .slice(`${tail?.values.shape[0] ?? 0}:`)
        .copy();
      if (values.shape[0] > 0) tail = lastWindows(rows, window);
      return result;
    });
}

/** A Transform from batches to a reduction over a window, as one call on all the rows would give it. */
export function rolling(name: Name, options: RollingOptions): Transform {
  return attributed('rolling', () => {
    const given = checkOptions(options, OPTIONS);
    const names = [...folds().values()].filter(foldsValues).map((definition) => definition.name as Name);
    return transformOf(name, given, carrying(toChoice(toText(name, 'name'), 'name', names), given));
  });
}
