import { Writable } from 'node:stream';
import * as np from '../index.js';

import type { ResultRules } from '../../types/dtypes.js';
import type { Optional } from '../../types/options.js';
import { checkOptions, toFlag } from '../args/options.js';
import { describe, expected, typeError } from '../base/errors.js';
import { attributed, BATCHES_HELD, checkSameDType, checkSameRow, toBatch } from './batches.js';
import { combine, FIELDS, isFloat, summarise, type Summary } from './summary.js';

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
  readonly format: 1;
  readonly options: RunningStatsOptions;
  /** Each array as a .npy file, in base64. */
  readonly summary: Readonly<Record<string, string>> | null;
}

type Result<Axis, D extends np.DType> = Axis extends 0 ? np.NDArray<D> : np.ScalarOf[D];
type SumOf<D extends np.DType> = D extends 'float32' ? 'float64' : ResultRules['sum'][D];

const OPTIONS = new Set(['axis', 'dtype', 'skipNan']);
const SPREAD_OPTIONS = new Set(['ddof']);

/** The count, sum, extremes, mean and variance of all the batches that it has been given. */
export class RunningStats<Axis extends 0 | null = null, D extends np.NumericDType = np.NumericDType> {
  readonly #options: { axis: 0 | null; dtype: np.NumericDType | undefined; skipNan: boolean };
  #summary: Summary | undefined;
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

  /** A batch that is refused changes nothing. */
  update(batch: np.ArrayInput): this {
    return attributed('update', () => {
      const { axis, dtype, skipNan } = this.#options;
      const given = toBatch(dtype ? np.asarray(batch, { dtype }) : batch);
      const rows = axis === null ? given.ravel() : given;
      if (rows.shape[0] > 0) this.#add(summarise(rows, skipNan), 'batch');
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
      if (other.#summary) this.#add(other.#summary, 'other');
      return this;
    });
  }

  /** A Writable that updates this with each batch: the end of a pipeline. */
  writable(): Writable {
    return new Writable({
      objectMode: true,
      highWaterMark: BATCHES_HELD,
      write: (batch: np.ArrayInput, _, done) => {
        try {
          this.update(batch);
        } catch (error) {
          done(error as Error);
          return;
        }
        done();
      },
    });
  }

  /** How many values there have been; with `skipNan`, how many that are not NaN. */
  count(): Axis extends 0 ? np.NDArray<'int64'> : number {
    const count = this.#summary?.count ?? this.#zeros();
    return this.#toResult(this.#options.axis === 0 ? count.astype('int64') : count);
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
    const saved =
      summary && FIELDS.map((field) => [field, np.save(null, summary[field]).toString('base64')] as const);
    return { format: 1, options: { ...this.#options }, summary: saved ? Object.fromEntries(saved) : null };
  }

  static fromJSON<Axis extends 0 | null = null, D extends np.NumericDType = np.NumericDType>(
    json: RunningStatsJson,
  ): RunningStats<Axis, D> {
    return attributed('fromJSON', () => {
      const { format, options, summary } = Object(json) as Record<string, unknown>;
      const saved = summary as Partial<Record<string, unknown>> | null | undefined;
      if (format !== 1 || (saved !== null && !FIELDS.every((field) => typeof saved?.[field] === 'string')))
        throw new np.ValueError(expected('json', 'what toJSON gave, in format 1', describe(json)));
      const stats = new RunningStats<Axis, D>(options as RunningStatsOptions<Axis, D>);
      const read = (field: string) =>
        [field, np.load(Buffer.from(saved?.[field] as string, 'base64'), { format: 'npy' })] as const;
      if (saved) stats.#summary = Object.fromEntries(FIELDS.map(read)) as unknown as Summary;
      return stats;
    });
  }

  #add(summary: Summary, argument: string): void {
    const { dtype, shape } = (this.#summary ?? summary).min;
    checkSameDType(argument, summary.min.dtype, dtype);
    checkSameRow(argument, summary.min.shape, shape);
    this.#summary = this.#summary ? combine(this.#summary, summary, this.#options.skipNan) : summary;
  }

  #variance(options: unknown): np.NDArray {
    const { ddof = 0 } = checkOptions(options, SPREAD_OPTIONS);
    if (typeof ddof !== 'number') throw typeError(expected('ddof', 'a number', describe(ddof)));
    const { count = this.#zeros(), squares = this.#zeros() } = this.#summary ?? {};
    const freedom = np.subtract(count, ddof);
    // With no degree of freedom left, NumPy's nan forms give NaN where the others divide by zero.
    return np.divide(squares, np.where(np.greater(freedom, 0), freedom, this.#options.skipNan ? NaN : 0));
  }

  #zeros(): np.NDArray {
    return np.zeros(this.#empty.shape.slice(1));
  }

  /** A copy, so that nothing that the caller does to it reaches the state. */
  #toResult<Value>(result: np.NDArray): Value {
    return (this.#options.axis === 0 ? result.copy() : result.item()) as Value;
  }
}
