import type { Writable } from 'node:stream';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { checkOptions, toFlag } from '../args/options.js';
import { attributed, describe, expected, typeError } from '../base/errors.js';
import { outsideFusion, settled } from '../compute/elementwise/deferred.js';
import { castExactly } from '../compute/indexing/indices.js';
import type { KeyColumns } from '../compute/keys/row-keys.js';
import { arrayFromJSON, arrayToJSON, damaged } from '../lasting/saved.js';
import {
  checkContent,
  inOrderOf,
  sizesOf,
  Sketch,
  toRelativeError,
  type SketchContent,
} from '../lasting/sketch.js';
import { allocate } from '../memory/allocate.js';
import { asDType, copyInto, flatRun, reshaped } from '../memory/copying.js';
import { FLOAT64, INT64 } from '../view/dtypes.js';
import { sliceView } from '../view/slicing.js';
import type { View } from '../view/view.js';
import { toBatch } from './batches.js';
import { checkKeyed, codesOfElements, KnownKeys, toBatchKey, type KeysJson } from './known-keys.js';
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
/** In JSON all are float64, and the groups ascend with the keys. */
const FIELDS = ['cells', 'counts', 'min', 'max'] as const;

const [OPTIONS, UPDATE_OPTIONS, WRITABLE_OPTIONS] = [
  ['relativeError', 'skipNan'],
  ['by'],
  RECORD_OPTIONS,
].map((names) => new Set(names));

/** Quantiles of all the values that it has been given, in memory that does not grow with their number. */
export class RunningQuantiles<Keyed extends boolean = false> {
  readonly relativeError: number;
  readonly #skipNan: boolean;
  readonly #sketch: Sketch;
  #hasRows = false;
  #keys: KnownKeys | undefined;

  constructor(options?: RunningQuantilesOptions) {
    [this.relativeError, this.#skipNan] = attributed('RunningQuantiles', () => {
      const given = checkOptions(options, OPTIONS);
      return [toRelativeError(given.relativeError), toFlag(given.skipNan, 'skipNan')] as const;
    });
    this.#sketch = new Sketch(this.relativeError, this.#skipNan);
  }

  /** The keys so far, ascending, if batches have come with `by`. */
  get categories(): np.Texts | undefined {
    return this.#keys?.categories as np.Texts | undefined;
  }

  /** Adds all the elements. With `by`, which labels the rows, each key gets its own quantiles. */
  update(batch: np.ArrayInput, options?: Optional<{ by: np.KeyInput }>): this {
    return attributed('update', () =>
      outsideFusion(() => {
        const { by } = checkOptions(options, UPDATE_OPTIONS);
        const given = toView(toBatch(batch), 'batch');
        const [rows] = given.shape;
        const key = by === undefined ? undefined : toBatchKey(by, rows);
        if (given.size === 0 && !key) return this;
        const values = flatRun(settled(given), FLOAT64);
        const codes = codesOfElements(this.#admit(key, 'by'), rows, given.size / rows || 0, 1);
        this.#sketch.add(values, { codes, groups: this.#groups, firstRow: 0 });
        return this;
      }),
    );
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
      if (other.#hasRows)
        outsideFusion(() => {
          this.#merge(other.#content(), other.#keys?.all());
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

  /** How many values there have been that are not NaN. */
  count(): Keyed extends true ? np.NDArray<'int64'> : number {
    return outsideFusion(() => {
      const sizes = sizesOf(this.#content());
      return (this.#keys ? wrap(this.#keys.inOrder(sizes)) : Number(wrap(sizes).item())) as never;
    });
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
    return outsideFusion(() => {
      const [fractions, content] = [np.asarray(q, { dtype: 'float64' }), this.#content()];
      const all = allocate([fractions.size, this.#groups], FLOAT64);
      Array.from(fractions.ravel().toTypedArray()).forEach((fraction, i) =>
        copyInto(sliceView(all, [i]), this.#sketch.quantileOf(content, fraction)),
      );
      const shape = [...fractions.shape, ...(this.#keys ? [this.#groups] : [])];
      const results = wrap(reshaped(this.#keys?.inOrder(all, 1) ?? all, shape)) as Floats;
      return typeof q === 'number' && !this.#keys ? results.item() : results;
    });
  }

  toJSON(): RunningQuantilesJson {
    return outsideFusion(() => {
      const content = this.#keys ? inOrderOf(this.#content(), this.#keys.ranks) : this.#content();
      const fields = FIELDS.map((field) => [field, arrayToJSON(asDType(content[field], FLOAT64))] as const);
      return {
        format: 1,
        options: { relativeError: this.relativeError, skipNan: this.#skipNan },
        sketch: this.#hasRows ? Object.fromEntries(fields) : null,
        keys: this.#keys?.toJSON() ?? null,
      };
    });
  }

  static fromJSON<Keyed extends boolean = false>(json: RunningQuantilesJson): RunningQuantiles<Keyed> {
    return attributed('fromJSON', () => {
      const { format, options, sketch, keys } = Object(json) as Record<string, unknown>;
      if (format !== 1 || typeof sketch !== 'object')
        throw new np.ValueError(expected('json', 'what toJSON gave, in format 1', describe(json)));
      const quantiles = new RunningQuantiles<Keyed>(options as RunningQuantilesOptions);
      if (!sketch) return quantiles;
      outsideFusion(() => {
        const arrays = FIELDS.map((field) => arrayFromJSON(Reflect.get(sketch, field)));
        const [cells, counts] = arrays.map((array) =>
          array.dtype === FLOAT64 ? castExactly(array, INT64) : undefined,
        );
        const [, , min, max] = arrays;
        if (!cells || !counts || min.dtype !== FLOAT64 || max.dtype !== FLOAT64)
          throw damaged('an array has other values than a sketch has');
        const known = keys === null ? undefined : KnownKeys.fromJSON(keys);
        checkContent({ cells, counts, min, max }, known?.count ?? 1);
        quantiles.#merge({ cells, counts, min, max }, known?.all());
      });
      return quantiles;
    });
  }

  get #groups(): number {
    return this.#keys?.count ?? 1;
  }

  #content(): SketchContent {
    return this.#sketch.content(this.#groups);
  }

  /** Checks that more rows are like those before, and gives the numbers of their keys. */
  #admit(key: KeyColumns | undefined, argument: string): View | undefined {
    if (this.#hasRows) checkKeyed(argument, key !== undefined, this.#keys !== undefined);
    const keys = key && (this.#keys ?? new KnownKeys());
    const numbers = key && keys?.numberRows(key);
    [this.#keys, this.#hasRows] = [keys, true];
    return numbers;
  }

  #merge(content: SketchContent, key: KeyColumns | undefined): void {
    const codes = this.#admit(key, 'other');
    this.#sketch.merge(content, { codes, groups: this.#groups, firstRow: 0 });
  }
}
