import type { ArrayInput } from '../../types/arrays.js';
import type { Scalar } from '../../types/dtypes.js';
import type { CategoriesOf, KeyValue, ValueIn } from '../../types/keys.js';
import type { ListOptions } from '../../types/values.js';
import type { ArrayFunction, Constructor, Kwargs, UfuncMethod } from '../../types/protocol.js';
import { wrap } from '../args/brand.js';
import { attributed, typeError } from '../base/errors.js';
import { arrayFunction, arrayUfunc, NotImplemented, resultTypes } from '../base/symbols.js';
import {
  categoryAt,
  describeCategory,
  forCall,
  KEY,
  rowsOf,
  withoutUnused,
  type Key,
} from '../compute/keys/key.js';
import { listOf, toJsonFlag } from '../compute/listing/lists.js';
import { callByName } from '../dispatch/derivation.js';
import { rowsOfEach } from '../folds/counts.js';
import { checkAttached } from '../memory/disposal.js';
import { toNested } from '../view/elements.js';
import { readOnly } from '../view/reshaping.js';
import { View } from '../view/view.js';
import { answerForKeys, exposeCategories, mappedKey, withCodes } from './key-functions.js';
import type { NDArray } from './ndarray.js';

type Elements<C> = C extends { get(index: number): infer Element }
  ? Element
  : { -readonly [Name in keyof C]: Elements<C[Name]> };

declare module '../../types/classes.js' {
  interface KeyClasses<C> {
    Categorical: CategoricalOf<C>;
  }
}
type CategoricalOf<C> = Categorical<C>;

const SHOWN = 6;

/** A column of keys: each row is one of a few distinct values, its categories. `np.categorical` makes one. */
export class Categorical<out C = unknown> {
  /** @internal */
  readonly [KEY]: Key;
  declare readonly [resultTypes]?: {
    equal: NDArray<'bool'>;
    notEqual: NDArray<'bool'>;
    isin: NDArray<'bool'>;
    argsort: NDArray<'int64'>;
    unique: C;
    default: Categorical<C>;
  };

  /** @internal */
  constructor(key: Key) {
    if (rowsOf(key) === undefined) throw typeError('Categorical: np.categorical makes one');
    this[KEY] = key;
  }

  /** The distinct values, ascending unless an order was given, with the missing one last. */
  get categories(): C {
    return exposeCategories(this[KEY].categories) as C;
  }

  /** Each row's position in `categories`. */
  get codes(): NDArray<'int32'> {
    return wrap(readOnly(this[KEY].codes)) as NDArray<'int32'>;
  }

  /** How many rows each category has. */
  get counts(): NDArray<'int64'> {
    return wrap(rowsOfEach(forCall(this[KEY]))) as NDArray<'int64'>;
  }

  get shape(): readonly number[] {
    return Object.freeze([this.size]);
  }

  readonly ndim = 1;

  get size(): number {
    return rowsOf(this[KEY]) as number;
  }

  /** One row's value. A missing text is null. */
  get(index: number | bigint): Elements<C> {
    return categoryAt(this[KEY], this.codes.get(index)) as Elements<C>;
  }

  /** Some rows, by a slice such as `'1:'`. This and the next two keep all categories. */
  slice(rows: string): Categorical<C> {
    return this.withCodes(this.codes.slice(rows));
  }

  mask(mask: ArrayInput): Categorical<C> {
    return this.withCodes(this.codes.mask(mask));
  }

  take(indices: Exclude<ArrayInput, Scalar>): Categorical<C> {
    return this.withCodes(this.codes.take(indices));
  }

  /** Whether each row has this value. The same as `np.equal`. */
  equal(value: unknown): NDArray<'bool'> {
    return callByName('equal', this, value) as NDArray<'bool'>;
  }

  notEqual(value: unknown): NDArray<'bool'> {
    return callByName('notEqual', this, value) as NDArray<'bool'>;
  }

  /** Calls `change` once for each category, the missing one too, and joins those that become equal. */
  map<Own, To extends KeyValue>(
    this: Categorical<Own>,
    change: (category: ValueIn<Own>) => To,
  ): Categorical<CategoriesOf<To[]>> {
    return new Categorical(attributed('map', () => mappedKey(this[KEY], change)));
  }

  /** As `tolist`, with a type that allows for a missing text. With `json`, each value is one that JSON holds. */
  toArray<Own, const Json extends boolean = false>(
    this: Categorical<Own>,
    options?: ListOptions<Json>,
  ): ValueIn<Own, Json>[] {
    return attributed('toArray', () => {
      const json = toJsonFlag(options);
      return this.listWith((part) => listOf(part, json)) as never;
    });
  }

  tolist(): Elements<C>[] {
    return this.listWith(toNested) as Elements<C>[];
  }

  toJSON(): unknown[] {
    return this.listWith((part) => wrap(part).toJSON());
  }

  toString(): string {
    const key = this[KEY];
    const words = (from: number, to: number): string[] =>
      (this.codes.slice(`${from}:${to}`).tolist() as number[]).map((code) => describeCategory(key, code));
    const shown =
      this.size > 2 * SHOWN ? [...words(0, SHOWN), '...', ...words(-SHOWN, this.size)] : words(0, this.size);
    return `categorical([${shown.join(', ')}], size=${this.size}, categories=${key.count})`;
  }

  *[Symbol.iterator](): IterableIterator<Elements<C>> {
    for (let row = 0; row < this.size; row++) yield this.get(row);
  }

  [arrayFunction](
    func: ArrayFunction,
    _types: readonly Constructor[],
    args: readonly unknown[],
    kwargs: Kwargs,
  ): unknown {
    return answerForKeys(func, args, kwargs, (key) => new Categorical(key));
  }

  [arrayUfunc](
    ufunc: ArrayFunction,
    method: UfuncMethod,
    inputs: readonly unknown[],
    kwargs: Kwargs,
  ): unknown {
    return method === '__call__' ? this[arrayFunction](ufunc, [], inputs, kwargs) : NotImplemented;
  }

  private withCodes(codes: unknown): Categorical<C> {
    return new Categorical(withCodes(this[KEY], codes));
  }

  private listWith(list: (part: View) => unknown): unknown[] {
    const key = this[KEY];
    checkAttached(key.codes, 'this');
    const { categories, codes } = key.count > 2 * this.size + 256 ? withoutUnused(key) : key;
    const rows = toNested(codes) as number[];
    if (categories instanceof View) {
      const values = list(categories) as unknown[];
      return rows.map((code) => values[code]);
    }
    const parts = Object.entries(categories).map(([name, part]) => [name, list(part) as unknown[]] as const);
    return rows.map((code) => Object.fromEntries(parts.map(([name, values]) => [name, values[code]])));
  }
}

Object.defineProperty(Categorical.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: Categorical) {
    return this.toString();
  },
});
// A bundler renames a class that mentions itself.
Object.defineProperty(Categorical, 'name', { value: 'Categorical' });
