import type { Writable } from 'node:stream';
import * as np from '../index.js';

import type { ResultRules } from '../../types/dtypes.js';
import type { Optional } from '../../types/options.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { checkOptions, toFlag } from '../args/options.js';
import { attributed, describe, expected, typeError } from '../base/errors.js';
import { outsideFusion, settled } from '../compute/elementwise/deferred.js';
import type { KeyColumns } from '../compute/keys/row-keys.js';
import { arrayFromJSON, arrayToJSON, damaged } from '../lasting/saved.js';
import { copyOf, flatRun, reshaped } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { mapped } from '../memory/mapping.js';
import { FLOAT64, type DTypeInfo } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import { sameShape, sizeOf, type View } from '../view/view.js';
import { checkSameDType, checkSameRow, toBatch } from './batches.js';
import { checkKeyed, codesOfElements, KnownKeys, toBatchKey, type KeysJson } from './known-keys.js';
import { RECORD_OPTIONS, writableOf, type RecordOptions } from './records.js';
import { EXACT_FIELDS, FIELDS, Summary, type Fields } from './summary.js';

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
/** Each element may need a code, so a large batch is taken in parts. */
const MOST_ELEMENTS = 2 ** 20;

/** The count, sum, extremes, mean and variance of all the batches that it has been given. */
export class RunningStats<Axis extends 0 | null = null, D extends np.NumericDType = np.NumericDType> {
  readonly #options: { axis: 0 | null; dtype: np.NumericDType | undefined; skipNan: boolean };
  #summary: Summary | undefined;
  #keys: KnownKeys | undefined;
  /** The shape of one key's result. Each of its elements has a group of its own. */
  #row: readonly number[] = [];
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
    return attributed('update', () =>
      outsideFusion(() => {
        const { axis, dtype } = this.#options;
        const given = toBatch(dtype ? np.asarray(batch, { dtype }) : batch);
        // `list.forEach(stats.update, stats)` passes an index here.
        const { by } =
          typeof options === 'number' ? { by: undefined } : checkOptions(options, UPDATE_OPTIONS);
        const key = by === undefined ? undefined : toBatchKey(by, given.shape[0]);
        const rows = axis === null && given.size === 0 ? given.ravel() : given;
        if (rows.shape[0] > 0) this.#add(toView(rows, 'batch'), key);
        else if (rows.ndim >= this.#empty.ndim) this.#empty = rows;
        return this;
      }),
    );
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
      const [summary, groups, count, lanes] = [
        other.#summary,
        other.#groups,
        other.#keys?.count ?? 1,
        sizeOf(other.#row),
      ];
      if (!summary) return this;
      outsideFusion(() => {
        const [own, numbers] = this.#admit(summary.dtype, other.#row, other.#keys?.all(), 'other');
        const codes = codesOfElements(numbers, count, lanes, lanes);
        own.merge(summary, groups, { codes, groups: this.#groups, firstRow: 0 });
      });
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
    const count = this.#result(
      (summary, groups) => summary.count(groups),
      () => this.#zeros().astype('int64'),
    );
    return (this.#givesArrays() ? count : Number(count)) as never;
  }

  /** float64 for floats. Integers add in 64 bits and wrap, as in `np.sum`. */
  sum(): Result<Axis, SumOf<D>> {
    const empty = (): np.NDArray =>
      np.sum(this.#empty, {
        axis: 0,
        dtype: this.#empty.dtype.startsWith('float') ? 'float64' : undefined,
      });
    return this.#result((summary, groups) => summary.sum(groups), empty) as never;
  }

  min(): Result<Axis, D> {
    return this.#result(
      (summary, groups) => summary.extreme('min', groups),
      () => np.min(this.#empty, 0),
    ) as never;
  }

  max(): Result<Axis, D> {
    return this.#result(
      (summary, groups) => summary.extreme('max', groups),
      () => np.max(this.#empty, 0),
    ) as never;
  }

  mean(): Result<Axis, 'float64'> {
    return this.#result((summary, groups) => summary.mean(groups)) as never;
  }

  var(options?: Optional<{ ddof: number }>): Result<Axis, 'float64'> {
    const ddof = attributed('var', () => toDdof(options));
    return this.#result((summary, groups) => summary.variance(groups, ddof)) as never;
  }

  std(options?: Optional<{ ddof: number }>): Result<Axis, 'float64'> {
    const ddof = attributed('std', () => toDdof(options));
    return this.#result((summary, groups) =>
      mapped('sqrt', FLOAT64, summary.variance(groups, ddof)),
    ) as never;
  }

  toJSON(): RunningStatsJson {
    return outsideFusion(() => {
      const fields = this.#summary?.toFields(this.#groups);
      const saved = Object.entries(fields ?? {}).map(
        ([name, values]) => [name, arrayToJSON(this.#arranged(values))] as const,
      );
      const state = { options: { ...this.#options }, summary: fields ? Object.fromEntries(saved) : null };
      return this.#keys ? { format: 2, ...state, keys: this.#keys.toJSON() } : { format: 1, ...state };
    });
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
      if (saved)
        outsideFusion(() => {
          stats.#load(saved, format === 2 ? KnownKeys.fromJSON(keys) : undefined);
        });
      return stats;
    });
  }

  #load(saved: Partial<Record<string, unknown>>, keys: KnownKeys | undefined): void {
    const names = [...FIELDS, ...EXACT_FIELDS.filter((field) => saved[field] !== undefined)];
    const arrays = names.map((field) => arrayFromJSON(saved[field]));
    const [{ shape }] = arrays;
    const row = shape.slice(keys ? 1 : 0);
    const fits = FIELDS.every((_, i) => sameShape(arrays[i].shape, shape));
    if (!fits || (keys && shape[0] !== keys.count) || (this.#options.axis === null && row.length > 0))
      throw damaged('its arrays differ in shape');
    const fields = Object.fromEntries(names.map((field, i) => [field, flatRun(arrays[i])])) as Fields;
    [this.#summary, this.#keys, this.#row] = [Summary.fromFields(fields, this.#options.skipNan), keys, row];
  }

  get #groups(): number {
    return (this.#keys?.count ?? 1) * sizeOf(this.#row);
  }

  /** Checks that more rows are like those before, and gives the numbers of their keys. */
  #admit(
    dtype: DTypeInfo,
    row: readonly number[],
    key: KeyColumns | undefined,
    argument: string,
  ): [Summary, View | undefined] {
    if (this.#summary) {
      checkKeyed(argument, key !== undefined, this.#keys !== undefined);
      checkSameDType(argument, dtype.name, this.#summary.dtype.name);
      checkSameRow(argument, row, this.#row);
    }
    const keys = key && (this.#keys ?? new KnownKeys());
    const numbers = key && keys?.numberRows(key);
    [this.#keys, this.#row] = [keys, row];
    return [(this.#summary ??= new Summary(dtype, this.#options.skipNan)), numbers];
  }

  #add(batch: View, key: KeyColumns | undefined): void {
    const [rows, ...row] = batch.shape;
    // Arithmetic that has been put off may throw, and has to do so now.
    const values = settled(batch);
    const [summary, numbers] = this.#admit(batch.dtype, this.#options.axis === 0 ? row : [], key, 'batch');
    const [width, groups] = [sizeOf(row), this.#groups];
    if (!numbers && width > 0) {
      summary.addColumns(reshaped(values, [batch.size / groups, groups]));
      return;
    }
    for (let start = 0, step = Math.ceil(MOST_ELEMENTS / width); start < rows && width > 0; start += step) {
      const count = Math.min(step, rows - start);
      const codes = codesOfElements(
        numbers && sliceAxis(numbers, 0, start, count),
        count,
        width,
        sizeOf(this.#row),
      );
      summary.add(reshaped(sliceAxis(values, 0, start, count), [count * width]), {
        codes,
        groups,
        firstRow: 0,
      });
    }
    if (numbers) dispose(numbers);
  }

  #givesArrays(): boolean {
    return this.#options.axis === 0 || this.#keys !== undefined;
  }

  #zeros(): np.NDArray {
    return np.zeros(this.#empty.shape.slice(1));
  }

  /** From an entry for each group, to the results' shape and the keys' order. */
  #arranged(entries: View): View {
    const shape = [...this.#row, ...entries.shape.slice(1)];
    return this.#keys
      ? this.#keys.inOrder(reshaped(entries, [this.#keys.count, ...shape]))
      : copyOf(reshaped(entries, shape));
  }

  #result(
    of: (summary: Summary, groups: number) => View,
    ofNone = (): np.NDArray => this.#zeros().fill(NaN),
  ): unknown {
    return outsideFusion(() => {
      const result = this.#summary ? wrap(this.#arranged(of(this.#summary, this.#groups))) : ofNone();
      return this.#givesArrays() ? result : result.item();
    });
  }
}

function toDdof(options: unknown): number {
  const { ddof = 0 } = checkOptions(options, SPREAD_OPTIONS);
  if (typeof ddof === 'number') return ddof;
  throw typeError(expected('ddof', 'a number', describe(ddof)));
}
