import type { Writable } from 'node:stream';
import * as np from '../index.js';

import type { ResultRules } from '../../types/dtypes.js';
import type { Optional } from '../../types/options.js';
import { checkOptions, toFlag } from '../args/options.js';
import { describe, expected, typeError } from '../base/errors.js';
import { attributed, checkSameDType, checkSameRow, toBatch } from './batches.js';
import {
  arrayFromJSON,
  arrayToJSON,
  checkKeyed,
  keysFromJSON,
  keysToJSON,
  mergeKeys,
  oneRowEach,
  toBatchKey,
  type KeysJson,
} from './known-keys.js';
import { RECORD_OPTIONS, writableOf, type RecordOptions } from './records.js';
import { combine, combineByKey, FIELDS, isFloat, summarise, type Summary } from './summary.js';

export type RunningStatsOptions<
  Axis extends 0 | null = 0 | null,
  D extends np.NumericDType = np.NumericDType,
> = Optional<{
  /** 0 gives statistics for each column. Absent or null gives them for all elements, as JS scalars. */
  axis: Axis;
  /** What each batch is cast to, which also tells TypeScript what they hold. */
  dtype: D;
  /** Pass over NaN, as `nansum` and its family do. */
  skipNan: boolean;
}>;

/** Every bit of the state, as data that survives JSON and `postMessage`. */
export interface RunningStatsJson {
  /** 2 if it has keys. */
  readonly format: 1 | 2;
  readonly keys?: KeysJson;
  readonly options: RunningStatsOptions;
  /** Each array as a .npy file, in base64. */
  readonly summary: Readonly<Record<string, string>> | null;
}

type Result<Axis, D extends np.DType> = Axis extends 0 ? np.NDArray<D> : np.ScalarOf[D];
type SumOf<D extends np.DType> = D extends 'float16' | 'float32' ? 'float64' : ResultRules['sum'][D];

const OPTIONS = new Set(['axis', 'dtype', 'skipNan']);
const UPDATE_OPTIONS = new Set(['by']);
const WRITABLE_OPTIONS = new Set(RECORD_OPTIONS);
const SPREAD_OPTIONS = new Set(['ddof']);

/** The count, sum, extremes, mean and variance of all the batches that it has been given. */
export class RunningStats<Axis extends 0 | null = null, D extends np.NumericDType = np.NumericDType> {
  readonly #options: { axis: 0 | null; dtype: np.NumericDType | undefined; skipNan: boolean };
  #summary: Summary | undefined;
  #keys: np.Categorical | undefined;
  /** The last batch with no rows, which tells the results' shape and dtype until one has some. */
  #empty: np.NDArray;

  constructor(options?: RunningStatsOptions<Axis, D>) {
    [this.#options, this.#empty] = attributed('RunningStats', () => {
      const { axis = null, skipNan } = checkOptions(options, OPTIONS);
      if (axis !== null && axis !== 0) throw new np.ValueError(expected('axis', '0 or null', describe(axis)));
      const dtype: np.NumericDType | undefined = options?.dtype;
      return [{ axis, dtype, skipNan: toFlag(skipNan, 'skipNan') }, toBatch(np.zeros(0, { dtype }))] as const;
    });
  }

  /** The keys so far, ascending, if batches have come with `by`. Each result then has an entry for each. */
  get categories(): np.Texts | undefined {
    return this.#keys?.categories as np.Texts | undefined;
  }

  /** `by` labels the rows. A batch that is refused changes nothing. */
  update(batch: np.ArrayInput, options?: Optional<{ by: np.KeyInput }>): this {
    return attributed('update', () => {
      const { axis, dtype, skipNan } = this.#options;
      const given = toBatch(dtype ? np.asarray(batch, { dtype }) : batch);
      const rows = axis === null ? given.ravel() : given;
      // `list.forEach(stats.update, stats)` passes an index here.
      const { by } = typeof options === 'number' ? { by: undefined } : checkOptions(options, UPDATE_OPTIONS);
      let key = by === undefined ? undefined : toBatchKey(by, given.shape[0]);
      if (key && key.size !== rows.shape[0])
        key = key.take(np.repeat(np.arange(key.size, { dtype: 'int32' }), rows.shape[0] / key.size));
      if (rows.shape[0] > 0) this.#add(summarise(rows, skipNan, key), key && oneRowEach(key), 'batch');
      else if (rows.ndim >= this.#empty.ndim) this.#empty = rows;
      return this;
    });
  }

  /** Adds all that `other` has been given, and leaves it as it is. */
  merge(other: RunningStats<Axis, D>): this {
    return attributed('merge', () => {
      if (!(other instanceof RunningStats))
        throw typeError(expected('other', 'a RunningStats (fromJSON makes one)', describe(other)));
      if (other.#options.axis !== this.#options.axis || other.#options.skipNan !== this.#options.skipNan)
        throw new np.ValueError(
          expected('other', 'the same axis and skipNan', JSON.stringify(other.#options)),
        );
      if (other.#summary) this.#add(other.#summary, other.#keys, 'other');
      return this;
    });
  }

  /** A Writable that updates this with each batch: the end of a pipeline. */
  writable(options?: RecordOptions): Writable {
    return attributed('writable', () =>
      writableOf(checkOptions(options, WRITABLE_OPTIONS), (values, by) => this.update(values, by)),
    );
  }

  /** How many values there have been; with `skipNan`, how many that are not NaN. */
  count(): Axis extends 0 ? np.NDArray<'int64'> : number {
    const count = this.#summary?.count ?? this.#zeros();
    return this.#toResult(this.#givesArrays() ? count.astype('int64') : count);
  }

  /** float64 for floats. Integers add in 64 bits and wrap, as in `np.sum`. */
  sum(): Result<Axis, SumOf<D>> {
    const { sum = np.sum(this.#empty, 0), lost = 0 } = this.#summary ?? {};
    return this.#toResult(isFloat(sum) ? np.add(sum.astype('float64'), lost) : sum);
  }

  min(): Result<Axis, D> {
    return this.#toResult(this.#summary?.min ?? np.min(this.#empty, 0));
  }

  max(): Result<Axis, D> {
    return this.#toResult(this.#summary?.max ?? np.max(this.#empty, 0));
  }

  mean(): Result<Axis, 'float64'> {
    if (!this.#summary) return this.#toResult(this.#zeros().fill(NaN));
    const { count, sum, lost, pivot, shift } = this.#summary;
    // An integer sum may have wrapped.
    return this.#toResult(isFloat(sum) ? np.divide(np.add(sum, lost), count) : np.add(pivot, shift));
  }

  var(options?: Optional<{ ddof: number }>): Result<Axis, 'float64'> {
    return this.#toResult(attributed('var', () => this.#variance(options)));
  }

  std(options?: Optional<{ ddof: number }>): Result<Axis, 'float64'> {
    return this.#toResult(np.sqrt(attributed('std', () => this.#variance(options))));
  }

  toJSON(): RunningStatsJson {
    const summary = this.#summary;
    const saved = summary && FIELDS.map((field) => [field, arrayToJSON(summary[field])] as const);
    const state = { options: { ...this.#options }, summary: saved ? Object.fromEntries(saved) : null };
    return this.#keys ? { format: 2, ...state, keys: keysToJSON(this.#keys) } : { format: 1, ...state };
  }

  static fromJSON<Axis extends 0 | null = null, D extends np.NumericDType = np.NumericDType>(
    json: RunningStatsJson,
  ): RunningStats<Axis, D> {
    return attributed('fromJSON', () => {
      const { format, options, summary, keys } = Object(json) as Record<string, unknown>;
      const saved = summary as Partial<Record<string, unknown>> | null | undefined;
      if (
        (format !== 1 && format !== 2) ||
        (saved !== null && !FIELDS.every((field) => typeof saved?.[field] === 'string'))
      )
        throw new np.ValueError(expected('json', 'what toJSON gave, in format 1 or 2', describe(json)));
      const stats = new RunningStats<Axis, D>(options as RunningStatsOptions<Axis, D>);
      const read = (field: string) => [field, arrayFromJSON(saved?.[field])] as const;
      if (saved) stats.#summary = Object.fromEntries(FIELDS.map(read)) as unknown as Summary;
      if (format === 2) stats.#keys = keysFromJSON(keys);
      return stats;
    });
  }

  #add(summary: Summary, keys: np.Categorical | undefined, argument: string): void {
    const known = this.#summary;
    if (!known) {
      [this.#summary, this.#keys] = [summary, keys];
      return;
    }
    checkKeyed(argument, keys !== undefined, this.#keys !== undefined);
    checkSameDType(argument, summary.min.dtype, known.min.dtype);
    checkSameRow(argument, summary.min.shape.slice(keys ? 1 : 0), known.min.shape.slice(keys ? 1 : 0));
    if (!keys) {
      this.#summary = combine(known, summary, this.#options.skipNan);
      return;
    }
    const [all, ofKnown, ofFresh] = mergeKeys(this.#keys, keys);
    this.#summary = combineByKey(
      [
        [known, ofKnown],
        [summary, ofFresh],
      ],
      all.size,
      this.#options.skipNan,
    );
    this.#keys = all;
  }

  #variance(options: unknown): np.NDArray {
    const { ddof = 0 } = checkOptions(options, SPREAD_OPTIONS);
    if (typeof ddof !== 'number') throw typeError(expected('ddof', 'a number', describe(ddof)));
    const { count = this.#zeros(), squares = this.#zeros() } = this.#summary ?? {};
    const freedom = np.subtract(count, ddof);
    // With no degree of freedom left, NumPy's nan forms give NaN where the others divide by zero.
    return np.divide(squares, np.where(np.greater(freedom, 0), freedom, this.#options.skipNan ? NaN : 0));
  }

  #givesArrays(): boolean {
    return this.#options.axis === 0 || this.#keys !== undefined;
  }

  #zeros(): np.NDArray {
    return np.zeros(this.#empty.shape.slice(1));
  }

  /** A copy, so that nothing that the caller does to it reaches the state. */
  #toResult<Value>(result: np.NDArray): Value {
    return (this.#givesArrays() ? result.copy() : result.item()) as Value;
  }
}
