import type { NestedList, Shape, SliceItem } from '../../types/arrays.js';
import type { DType, DTypeOfStorage, Scalar, ScalarOf, StorageOf, TypedArray } from '../../types/dtypes.js';
import type { ArrayMethods } from '../../types/methods.js';
import { checkOptions } from '../args/options.js';
import { wrapStorage } from '../args/wrapping.js';
import { attribute, expected, formatShape, IndexError, typeError, ValueError } from '../errors.js';
import { checkAttached, dispose } from './disposal.js';
import { OBJECT } from './dtypes.js';
import { readElement, toElement, toNested } from './elements.js';
import { formatView } from './printing.js';
import { reverseAxes } from './reshaping.js';
import { resolveIndex, sliceView } from './slicing.js';
import { View } from './view.js';

/** @internal */
export const VIEW: unique symbol = Symbol('view');

/** @internal Marks the NDArray of every installed copy of ndfold. */
export const BRAND = Symbol.for('ndfold.NDArray');
const LAYOUT_OPTIONS = new Set(['shape', 'strides', 'offset', 'dtype']);

export interface Layout<D extends DType = DType> {
  /** By default one axis, to the end of the data. */
  shape?: Shape | undefined;
  /** In elements; they may be negative or zero. By default C order. */
  strides?: readonly number[] | undefined;
  /** The element of the data that has index 0, …, 0. */
  offset?: number | undefined;
  /** Needed only to read bytes as `bool`, or a plain array as `object`. */
  dtype?: D | undefined;
}

function offsetOf(view: View, index: readonly unknown[], argument: string): number {
  const { shape, strides } = checkAttached(view, argument);
  if (index.length !== shape.length) {
    throw new IndexError(
      expected(argument, `${shape.length} indices for shape ${formatShape(shape)}`, String(index.length)),
    );
  }
  let offset = view.offset;
  for (let axis = 0; axis < shape.length; axis++)
    offset += resolveIndex(index[axis], shape[axis], axis, argument) * strides[axis];
  return offset;
}

/** JSON has no bigint. A string keeps the digits that a number would lose. */
function toJsonValue(element: unknown): unknown {
  if (typeof element !== 'bigint') return element;
  return Number.isSafeInteger(Number(element)) ? Number(element) : String(element);
}

/** @internal */
export function checkWritable(view: View, argument: string): View {
  if (view.writable) return view;
  throw new ValueError(expected(argument, 'a writable array', 'a read-only view (copy it first)'));
}

// The methods that compute are added by ops/methods.ts, which keeps imports pointing one way.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface NDArray<out D extends DType = DType> extends ArrayMethods<D> {}

/** A strided N-d view of a typed array. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class NDArray<out D extends DType = DType> {
  /** @internal */
  readonly [VIEW]: View;
  #shape: readonly number[] | undefined;
  #strides: readonly number[] | undefined;

  /** Wraps `data` without copying it. */
  constructor(data: StorageOf[D] | Uint8ClampedArray, layout?: Layout<D>) {
    try {
      this[VIEW] = data instanceof View ? data : wrapStorage(data, checkOptions(layout, LAYOUT_OPTIONS));
    } catch (error) {
      throw attribute(error, 'NDArray');
    }
  }

  get shape(): readonly number[] {
    return (this.#shape ??= Object.freeze(this[VIEW].shape.slice()));
  }

  /** In elements, not bytes. */
  get strides(): readonly number[] {
    return (this.#strides ??= Object.freeze(this[VIEW].strides.slice()));
  }

  /** Where in `data` the element with index 0, …, 0 lies. */
  get offset(): number {
    return this[VIEW].offset;
  }

  get dtype(): D {
    return this[VIEW].dtype.name as D;
  }

  get ndim(): number {
    return this[VIEW].shape.length;
  }

  get size(): number {
    return this[VIEW].size;
  }

  /** The whole storage, of which this array may be a part, in any order. See `toTypedArray`. */
  get data(): StorageOf[D] {
    return this[VIEW].data as StorageOf[D];
  }

  /** False for the result of `broadcastTo` and views of it. */
  get writable(): boolean {
    return this[VIEW].writable;
  }

  /** A view with the axes reversed. */
  get T(): NDArray<D> {
    return wrap(reverseAxes(this[VIEW])) as NDArray<D>;
  }

  /** One element, by an index for each axis. Negative indices count from the end. */
  get(...index: (number | bigint)[]): ScalarOf[D] {
    return readElement(this[VIEW], offsetOf(this[VIEW], index, 'get: index')) as ScalarOf[D];
  }

  set(index: number | bigint | readonly (number | bigint)[], value: Scalar | ScalarOf[D]): void {
    const view = checkWritable(this[VIEW], 'set: this');
    const offset = offsetOf(view, Array.isArray(index) ? index : [index], 'set: index');
    view.data[offset] = toElement(value, view.dtype, 'set: value');
  }

  /** The element of an array that has just one. */
  item(): ScalarOf[D] {
    const view = checkAttached(this[VIEW], 'item: this');
    if (view.size !== 1)
      throw new ValueError(expected('item: this', 'one element', `shape ${formatShape(view.shape)}`));
    return readElement(view, view.offset) as ScalarOf[D];
  }

  /** A view, by one item for each axis: `'1:'`, `'::-1'`, an integer, `'...'`, or `null` for a new axis. */
  slice(...items: SliceItem[]): NDArray<D> {
    try {
      return wrap(sliceView(checkAttached(this[VIEW], 'this'), items)) as NDArray<D>;
    } catch (error) {
      throw attribute(error, 'slice');
    }
  }

  /** Nested JS arrays; for a 0-d array, its element. */
  tolist(): NestedList<ScalarOf[D]> {
    return toNested(checkAttached(this[VIEW], 'tolist: this')) as NestedList<ScalarOf[D]>;
  }

  /** As `tolist`, with 64-bit integers as numbers where that is exact and as strings where not. */
  toJSON(): unknown {
    return toNested(checkAttached(this[VIEW], 'toJSON: this'), toJsonValue);
  }

  toString(): string {
    return formatView(this[VIEW]);
  }

  /**
   * For `Buffer.from`, which would otherwise take the printed text: a copy of the elements' bytes, in C order.
   * A 0-d array gives its element, boxed, which `Buffer.from` refuses.
   */
  valueOf(): object {
    if (this.ndim === 0 && this[VIEW].dtype !== OBJECT) return Object(this.item()) as object;
    if (this[VIEW].dtype === OBJECT) throw typeError('an array of dtype object has no bytes; use tolist()');
    return new Uint8Array((this.toTypedArray() as TypedArray).buffer);
  }

  /** Frees memory that ndfold allocated, at once and for every view of it. Never required. */
  dispose(): void {
    dispose(this[VIEW]);
  }

  /** The elements of a 1-D array; views of the rows of any other. */
  *[Symbol.iterator](): IterableIterator<ScalarOf[D] | NDArray<D>> {
    if (this.ndim === 0) throw typeError('a 0-d array has no axis to iterate over; use item()');
    for (let i = 0; i < this.shape[0]; i++) yield this.ndim === 1 ? this.get(i) : this.slice(i);
  }

  /** A 0-d array is its element; arithmetic on any other is an error rather than NaN. */
  [Symbol.toPrimitive](hint: string): unknown {
    if (hint !== 'string' && this.ndim === 0 && this[VIEW].dtype !== OBJECT) {
      return hint === 'number' && typeof this.item() === 'boolean' ? Number(this.item()) : this.item();
    }
    if (hint !== 'number') return this.toString();
    throw typeError(
      `an array of shape ${formatShape(this.shape)} is not a number; use np.add, np.less and the like`,
    );
  }
}

Object.defineProperties(NDArray.prototype, {
  [BRAND]: { value: true },
  // eslint-disable-next-line @typescript-eslint/unbound-method
  [Symbol.for('nodejs.util.inspect.custom')]: { value: NDArray.prototype.toString },
  // eslint-disable-next-line @typescript-eslint/unbound-method, @typescript-eslint/no-unnecessary-condition -- before Node 20.4
  [Symbol.dispose ?? Symbol.for('nodejs.dispose')]: { value: NDArray.prototype.dispose },
});

/** NDArray as users see it: `new` finds the dtype from the typed array. */
export interface NDArrayClass {
  new <D extends DType = never, Data = [D] extends [never] ? TypedArray : StorageOf[D]>(
    data: Data & ([D] extends [never] ? TypedArray : NoInfer<StorageOf[D]>),
    layout?: Layout<D>,
  ): NDArray<NoInfer<[D] extends [never] ? DTypeOfStorage<Data> : D>>;
  readonly prototype: NDArray;
}

/** @internal */
export function wrap(view: View): NDArray {
  return new NDArray(view as never);
}

/** @internal Whether it is an NDArray of any installed copy of ndfold. */
export function isNDArray(value: unknown): value is NDArray {
  return typeof value === 'object' && value !== null && BRAND in value;
}
