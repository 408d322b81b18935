import type { Writable } from 'node:stream';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { checkOptions, toFlag, toNumber } from '../args/options.js';
import { describe, expected, typeError } from '../base/errors.js';
import { attributed, toBatch } from './batches.js';
import { bitsFor, bucketsOf, middlesOf } from './buckets.js';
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

export type RunningQuantilesOptions = Optional<{
  /** How far a result may be from the true one, as a share of it. From 0.0001 up to 1. Default: 0.01. */
  relativeError: number;
  /** Pass over NaN, as `nanquantile` does. */
  skipNan: boolean;
}>;

export interface RunningQuantilesJson {
  readonly format: 1;
  readonly options: RunningQuantilesOptions;
  /** Each array as a .npy file, in base64. */
  readonly sketch: Readonly<Record<string, string>> | null;
  readonly keys: KeysJson | null;
}

type Floats = np.NDArray<'float64'>;
const FIELDS = ['cells', 'counts', 'min', 'max'] as const;

/** `cells` ascend, and each is a group's number times GROUP_STEP, plus a bucket. `min` and `max` are for each group. */
type Sketch = Readonly<Record<(typeof FIELDS)[number], Floats>>;

/** More than there are buckets. */
const GROUP_STEP = 2 ** 26;
const LEAST_ERROR = 1e-4;
const [OPTIONS, UPDATE_OPTIONS, WRITABLE_OPTIONS] = [
  ['relativeError', 'skipNan'],
  ['by'],
  RECORD_OPTIONS,
].map((names) => new Set(names));
const EMPTY = { cells: np.zeros(0), counts: np.zeros(0), min: np.full(1, NaN), max: np.full(1, NaN) };

function groupsOf(cells: Floats): Floats {
  return cells.divide(GROUP_STEP).rint();
}

/** Quantiles of all the values that it has been given, in memory that does not grow with their number. */
export class RunningQuantiles<Keyed extends boolean = false> {
  readonly relativeError: number;
  readonly #skipNan: boolean;
  #sketch: Sketch | undefined;
  #keys: np.Categorical | undefined;

  constructor(options?: RunningQuantilesOptions) {
    [this.relativeError, this.#skipNan] = attributed('RunningQuantiles', () => {
      const given = checkOptions(options, OPTIONS);
      const relativeError = toNumber(given.relativeError ?? 0.01, 'relativeError');
      if (!(relativeError >= LEAST_ERROR && relativeError < 1))
        throw new np.ValueError(
          expected('relativeError', `a share from ${LEAST_ERROR} up to 1`, describe(relativeError)),
        );
      return [relativeError, toFlag(given.skipNan, 'skipNan')] as const;
    });
  }

  /** The keys so far, ascending, if batches have come with `by`. */
  get categories(): np.Texts | undefined {
    return this.#keys?.categories as np.Texts | undefined;
  }

  /** Adds all the elements. With `by`, which labels the rows, each key gets its own quantiles. */
  update(batch: np.ArrayInput, options?: Optional<{ by: np.KeyInput }>): this {
    return attributed('update', () => {
      const { by } = checkOptions(options, UPDATE_OPTIONS);
      const rows = toBatch(batch);
      const key = by === undefined ? undefined : toBatchKey(by, rows.shape[0]);
      if (rows.size === 0 && !key) return this;
      if (this.#sketch) checkKeyed('by', key !== undefined, this.#keys !== undefined);
      const values = np
        .asarray(rows, { dtype: 'float64' })
        .reshape([rows.shape[0], rows.size / Math.max(1, rows.shape[0])]);
      const known = values.equal(values);
      const buckets = bucketsOf(values.mask(known), bitsFor(this.relativeError));
      const firsts =
        key &&
        np
          .broadcastTo(key.codes.astype('float64').multiply(GROUP_STEP).reshape([key.size, 1]), values.shape)
          .mask(known);
      const cells = np.categorical((firsts ? buckets.add(firsts) : buckets).astype('int64'));
      const extreme = (name: 'min' | 'max'): Floats => {
        const fold = np[this.#skipNan ? (`nan${name}` as const) : name] as typeof np.min;
        return key
          ? fold(
              fold(values, { axis: 1, initial: this.#skipNan ? NaN : name === 'min' ? Infinity : -Infinity }),
              { by: key },
            )
          : np.full(1, fold(values));
      };
      this.#add(
        {
          cells: cells.categories.astype('float64'),
          counts: cells.counts.astype('float64'),
          min: extreme('min'),
          max: extreme('max'),
        },
        key && oneRowEach(key),
      );
      return this;
    });
  }

  /** Adds all that `other` has been given, and leaves it as it is. The order of merges makes no difference. */
  merge(other: RunningQuantiles<Keyed>): this {
    return attributed('merge', () => {
      if (!(other instanceof RunningQuantiles))
        throw typeError(expected('other', 'a RunningQuantiles (fromJSON makes one)', describe(other)));
      if (other.relativeError !== this.relativeError || other.#skipNan !== this.#skipNan)
        throw new np.ValueError(
          expected('other', 'the same relativeError and skipNan', JSON.stringify(other.toJSON().options)),
        );
      if (this.#sketch && other.#sketch)
        checkKeyed('other', other.#keys !== undefined, this.#keys !== undefined);
      if (other.#sketch) this.#add(other.#sketch, other.#keys);
      return this;
    });
  }

  /** A Writable that updates this with each batch: the end of a pipeline. */
  writable(options?: RecordOptions): Writable {
    return attributed('writable', () =>
      writableOf(checkOptions(options, WRITABLE_OPTIONS), (values, by) => this.update(values, by)),
    );
  }

  /** How many values there have been that are not NaN. */
  count(): Keyed extends true ? np.NDArray<'int64'> : number {
    const [, sizes] = this.#spans();
    return (this.#keys ? sizes.astype('int64') : sizes.item()) as never;
  }

  /**
   * What `np.quantile` gives for all the values, within `relativeError`. If it lies between a negative value and a
   * positive one, the error is that share of the larger of the two. With keys, their axis comes last.
   */
  quantile(q: number): Keyed extends true ? Floats : number;
  quantile(q: Exclude<np.ArrayInput, np.Scalar>): Floats;
  quantile(q: np.ArrayInput): Floats | number {
    // Refuses the same fractions, in the same words.
    np.quantile([0], q as number);
    const fractions = np.asarray(q, { dtype: 'float64' });
    const [starts, sizes] = this.#spans();
    const places = np.expandDims(fractions, -1).multiply(sizes.subtract(1));
    const [lower, upper] = [places.floor(), places.ceil()].map((ranks) =>
      this.#valuesAt(ranks, starts, sizes),
    );
    const share = places.mod(1);
    const mixed = lower.multiply(np.subtract(1, share)).add(upper.multiply(share)).clip(lower, upper);
    const results = np.where(lower.equal(upper), lower, mixed);
    if (this.#keys) return results;
    return typeof q === 'number' ? results.item() : results.reshape(fractions.shape);
  }

  toJSON(): RunningQuantilesJson {
    const sketch = this.#sketch;
    return {
      format: 1,
      options: { relativeError: this.relativeError, skipNan: this.#skipNan },
      sketch: sketch ? Object.fromEntries(FIELDS.map((field) => [field, arrayToJSON(sketch[field])])) : null,
      keys: this.#keys ? keysToJSON(this.#keys) : null,
    };
  }

  static fromJSON<Keyed extends boolean = false>(json: RunningQuantilesJson): RunningQuantiles<Keyed> {
    return attributed('fromJSON', () => {
      const { format, options, sketch, keys } = Object(json) as Record<string, unknown>;
      if (format !== 1 || typeof sketch !== 'object')
        throw new np.ValueError(expected('json', 'what toJSON gave, in format 1', describe(json)));
      const quantiles = new RunningQuantiles<Keyed>(options as RunningQuantilesOptions);
      if (!sketch) return quantiles;
      const read = Object.fromEntries(
        FIELDS.map((field) => [field, arrayFromJSON(Reflect.get(sketch, field))]),
      ) as Sketch;
      quantiles.#add(read, keys === null ? undefined : keysFromJSON(keys));
      return quantiles;
    });
  }

  #add(fresh: Sketch, keys: np.Categorical | undefined): void {
    const [all, ...places] = keys
      ? mergeKeys(this.#keys, keys)
      : [undefined, np.zeros(1, { dtype: 'int32' }), np.zeros(1, { dtype: 'int32' })];
    const parts = [this.#sketch, fresh].flatMap((sketch, i) =>
      sketch ? [{ ...sketch, groups: places[i].astype('float64') }] : [],
    );
    const joined = (field: keyof (typeof parts)[number]): Floats =>
      np.concatenate(parts.map((part) => part[field]));
    const cells = np.categorical(
      np.concatenate(
        parts.map((part) => {
          const old = groupsOf(part.cells);
          return part.cells.add(part.groups.take(old.astype('int64')).subtract(old).multiply(GROUP_STEP));
        }),
      ),
    );
    const by = np.categorical(joined('groups'));
    const [min, max] = this.#skipNan ? [np.nanmin, np.nanmax] : [np.min, np.max];
    this.#sketch = {
      cells: cells.categories,
      counts: np.sum(joined('counts'), { by: cells }),
      min: min(joined('min'), { by }),
      max: max(joined('max'), { by }),
    };
    this.#keys = all;
  }

  /** How many values come before each group's, and how many it has. */
  #spans(): [starts: Floats, sizes: Floats] {
    const { cells, counts, min } = this.#sketch ?? EMPTY;
    const bounds = np.searchsorted(
      cells,
      np
        .arange(min.size + 1)
        .subtract(0.5)
        .multiply(GROUP_STEP),
    );
    const before = np.cumulativeSum(counts, { includeInitial: true }).take(bounds);
    return [before.slice(':-1'), np.diff(before)];
  }

  /** The least and the greatest of a group are exact. They are NaN if its quantiles are, and so spread that. */
  #valuesAt(ranks: Floats, starts: Floats, sizes: Floats): Floats {
    const { cells, counts, min, max } = this.#sketch ?? EMPTY;
    if (cells.size === 0) return np.full(ranks.shape, NaN);
    const found = np.take(cells, np.searchsorted(np.cumsum(counts), ranks.add(starts), { side: 'right' }), {
      mode: 'clip',
    });
    const middles = middlesOf(
      found.subtract(groupsOf(found).multiply(GROUP_STEP)),
      bitsFor(this.relativeError),
    );
    return np.where(
      ranks.equal(0),
      min,
      np.where(ranks.equal(sizes.subtract(1)), max, middles.clip(min, max)),
    );
  }
}
