// A window over batches. The rows that a later window can still reach are put before the next batch.

import type { Transform } from 'node:stream';
import * as np from '../index.js';

import type { FoldNames } from '../../types/functions.js';
import type { WindowRules } from '../../types/keys.js';
import type { Optional } from '../../types/options.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { checkOptions, isPlainObject, toChoice, toCount, toText, type Options } from '../args/options.js';
import { attributed, typeError } from '../base/errors.js';
import { progression } from '../compute/indexing/indices.js';
import { takeAlong } from '../compute/indexing/take.js';
import { folds, foldsValues } from '../dispatch/definitions.js';
import { flatRun } from '../memory/copying.js';
import { INT32 } from '../view/dtypes.js';
import { sameShape, type View } from '../view/view.js';
import { BatchCheck } from './batches.js';
import { KnownKeys, toBatchKey } from './known-keys.js';
import { ADDING_OPTIONS, columnOf, toPicker, transformOf, type AddingOptions } from './records.js';
import { Tails } from './tails.js';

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

/** How many of each group's last rows a later window can reach. */
function reachOf({ values, by, over }: Rows, window: Options): number | View {
  if (!over)
    return (
      toCount(window.size, 'window.size') - (window.closed === 'left' || window.closed === 'both' ? 0 : 1)
    );
  const closed = window.closed === undefined ? undefined : 'both';
  const sizes = np.sum(np.ones(values.shape[0]), {
    by,
    window: { ...window, over, minCount: undefined, closed } as np.WindowInput,
  });
  return by ? flatRun(toView(np.last(sizes, { by }), 'sizes'), INT32) : sizes.get(-1);
}

/** An error about `over` gives a position among the rows that were folded, and users know only those of the stream. */
function withRowsOfStream<Result>(rowAt: (position: number) => number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof np.ValueError)
      error.message = error.message.replace(/(?<=window\.over: .*? position )\d+/, (position) =>
        String(rowAt(Number(position))),
      );
    throw error;
  }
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
  const [keys, tails] = [new KnownKeys(), new Tails()];
  let tail: Rows | undefined;
  let none: np.NDArray | undefined;
  let rowsBefore = 0;

  const foldAll = (values: np.NDArray, over: np.NDArray | undefined): np.NDArray => {
    const rows = {
      values: tail ? np.concatenate([tail.values, values]) : values,
      by: undefined,
      over: tail?.over && over ? np.concatenate([tail.over, over]) : over,
    };
    const carried = tail?.values.shape[0] ?? 0;
    const result = withRowsOfStream(
      (position) => rowsBefore + position - carried,
      () => fold(rows),
    ).slice(`${carried}:`);
    const last = `${Math.max(0, rows.values.shape[0] - (reachOf(rows, window) as number))}:`;
    tail = { values: rows.values.slice(last).copy(), by: undefined, over: rows.over?.slice(last).copy() };
    return result.copy();
  };
  const foldByKey = (values: np.NDArray, over: np.NDArray | undefined, by: unknown): np.NDArray => {
    const numbers = keys.numberRows(toBatchKey(by, values.shape[0]));
    const columns = [values, ...(over ? [over] : [])].map((column) => toView(column, 'batch'));
    const extended = tails.extend(columns, numbers, keys.count);
    const { codes, count, places } = extended;
    const [all, allOver] = extended.columns.map((column) => wrap(column));
    const rows = {
      values: all,
      over: allOver,
      by: new np.Categorical({ codes, count, categories: progression(0, count) }),
    };
    const result = withRowsOfStream(
      (position) => rowsBefore + wrap(places).equal(position).argmax(),
      () => fold(rows),
    );
    const own = wrap(takeAlong(toView(result, 'result'), places));
    tails.keep(extended, reachOf(rows, window));
    result.dispose();
    return own;
  };
  return (batch) =>
    attributed('rolling', () => {
      const [given, by] = pick(batch);
      const values = batches.check(np.atleast1d(given as np.ArrayInput));
      if (values.shape[0] === 0 && none) return none.copy();
      const over =
        overName === undefined
          ? undefined
          : np.asarray(columnOf(batch, overName, 'window.over') as np.ArrayInput);
      if (values.shape[0] === 0 || (over && !sameShape(over.shape, [values.shape[0]])))
        return fold({ values, by: undefined, over });
      const result = by === undefined ? foldAll(values, over) : foldByKey(values, over, by);
      rowsBefore += values.shape[0];
      none ??= result.slice(':0').copy();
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
