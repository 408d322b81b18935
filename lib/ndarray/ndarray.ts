/// <reference lib="esnext.disposable" preserve="true" />

import type {
  ArrayInput,
  Axes,
  AxisOr,
  Checked,
  NestedList,
  NoOptions,
  ReducedBy,
  Scanned,
  Shape,
  ShapeInput,
  SliceItem,
  Taken,
  TimeText,
} from '../../types/arrays.js';
import type { ChainMethods } from '../../types/chain-methods.js';
import type {
  Casting,
  DType,
  DTypeOfStorage,
  Scalar,
  ScalarOf,
  StorageOf,
  TimeUnit,
  TypedArray,
} from '../../types/dtypes.js';
import type {
  AnyOrder,
  AxisOption,
  CumprodOptions,
  CumsumOptions,
  ExtremeOptions,
  MeanOptions,
  Optional,
  OrderOption,
  PositionOptions,
  ProdOptions,
  SumOptions,
  TakeOptions,
  TruthOptions,
  VarianceOptions,
} from '../../types/options.js';
import type { ArrayFunction, Constructor, Kwargs, UfuncMethod } from '../../types/protocol.js';
import type { ListOptions, ValueOf } from '../../types/values.js';
import { checkWritable } from '../args/arrays.js';
import { BRAND, setOwnClass, VIEW, wrap } from '../args/brand.js';
import { checkOptions, unwrapNumber } from '../args/options.js';
import { wrapStorage } from '../args/wrapping.js';
import {
  attribute,
  attributed,
  expected,
  formatShape,
  IndexError,
  typeError,
  ValueError,
} from '../base/errors.js';
import { arrayFunction, arrayUfunc } from '../base/symbols.js';
import { listOf, toJsonFlag } from '../compute/listing/lists.js';
import { functionHook, ufuncHook } from '../dispatch/default-hooks.js';
import { methods } from '../dispatch/define.js';
import { DEFAULT_HOOK } from '../dispatch/participants.js';
import { checkAttached, dispose } from '../memory/disposal.js';
import { ticksOf } from '../memory/mapping.js';
import { deferring } from '../view/deferring.js';
import { Kind, OBJECT } from '../view/dtypes.js';
import { readElement, toElement, toNested } from '../view/elements.js';
import { formatView } from '../view/printing.js';
import { reverseAxes } from '../view/reshaping.js';
import { resolveIndex, sliceView } from '../view/slicing.js';
import { formatIso, NAT, TIME_UNITS } from '../view/times.js';
import { View } from '../view/view.js';
import { ownMethods } from './own-methods.js';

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

/** Apart from the constructor, which is then short enough for V8 to inline. */
function viewOfData(data: unknown, layout: unknown): View {
  try {
    return wrapStorage(data, checkOptions(layout, LAYOUT_OPTIONS));
  } catch (error) {
    throw attribute(error, 'NDArray');
  }
}

/** A 0-d array stands for its element. */
function toItem(item: unknown): unknown {
  return typeof item === 'object' ? unwrapNumber(item) : item;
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
    offset += resolveIndex(toItem(index[axis]), shape[axis], axis, argument) * strides[axis];
  return offset;
}

/** JSON has no bigint. A string keeps the digits that a number would lose. */
function toJsonValue(element: unknown): unknown {
  if (typeof element !== 'bigint') return element;
  return Number.isSafeInteger(Number(element)) ? Number(element) : String(element);
}

declare module '../../types/classes.js' {
  interface Classes<D extends DType> {
    NDArray: NDArrayOf<D>;
  }
}
type NDArrayOf<D extends DType> = NDArray<D>;

// lib/dispatch/parts.ts puts these on the prototype.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface NDArray<out D extends DType = DType> extends ChainMethods {}

/** A strided N-d view of a typed array. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class NDArray<out D extends DType = DType> {
  /** @internal */
  declare readonly [VIEW]: View;
  #shape: readonly number[] | undefined;
  #strides: readonly number[] | undefined;

  /** Wraps `data` without copying it. */
  constructor(data: StorageOf[D] | Uint8ClampedArray, layout?: Layout<D>) {
    this[VIEW] = data instanceof View ? data : viewOfData(data, layout);
  }

  /** The length of each axis. */
  get shape(): readonly number[] {
    return (this.#shape ??= Object.freeze(this[VIEW].shape.slice()));
  }

  /** The step along each axis, in elements and not bytes. */
  get strides(): readonly number[] {
    return (this.#strides ??= Object.freeze(this[VIEW].strides.slice()));
  }

  /** Where in `data` the element with index 0, …, 0 lies. */
  get offset(): number {
    return this[VIEW].offset;
  }

  /** The name of the elements' type. */
  get dtype(): D {
    return this[VIEW].dtype.name as D;
  }

  /** The number of axes. */
  get ndim(): number {
    return this[VIEW].shape.length;
  }

  /** The number of elements. */
  get size(): number {
    return this[VIEW].size;
  }

  /** The whole storage, of which this array may be a part, in any order. See `toTypedArray`. */
  get data(): StorageOf[D] {
    deferring.flush?.();
    return this[VIEW].memory.expose() as StorageOf[D];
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
  get(...index: (number | bigint | NDArray)[]): ScalarOf[D] {
    return readElement(this[VIEW], offsetOf(this[VIEW], index, 'get: index')) as ScalarOf[D];
  }

  /** Overwrites one element. The value must fit the dtype. */
  set(
    index: number | bigint | NDArray | readonly (number | bigint | NDArray)[],
    value: Scalar | ScalarOf[D] | TimeText<D>,
  ): void {
    const view = checkWritable(this[VIEW], 'set: this');
    const offset = offsetOf(view, Array.isArray(index) ? index : [index], 'set: index');
    view.put(offset, toElement(value, view.dtype, 'set: value'));
  }

  /** The element of an array that has just one. */
  item(): ScalarOf[D] {
    const view = checkAttached(this[VIEW], 'item: this');
    if (view.size !== 1)
      throw new ValueError(expected('item: this', 'one element', `shape ${formatShape(view.shape)}`));
    return readElement(view, view.offset) as ScalarOf[D];
  }

  /** A view, by one item for each axis: `'1:'`, `'::-1'`, an integer, `'...'`, or `null` for a new axis. */
  slice(...items: (SliceItem | NDArray)[]): NDArray<D> {
    try {
      const given: unknown[] = items;
      for (let i = 0; i < given.length; i++) given[i] = toItem(given[i]);
      return wrap(sliceView(checkAttached(this[VIEW], 'this'), given)) as NDArray<D>;
    } catch (error) {
      throw attribute(error, 'slice');
    }
  }

  /** Nested JS arrays; for a 0-d array, its element. */
  tolist(): NestedList<ScalarOf[D]> {
    return toNested(checkAttached(this[VIEW], 'tolist: this')) as NestedList<ScalarOf[D]>;
  }

  /** The elements of a 1-D array, as a plain list. With `json`, they all have one JSON type, and a gap is null. */
  toArray<const Json extends boolean = false>(options?: ListOptions<Json>): ValueOf<D, Json>[] {
    return attributed('toArray', () => {
      const view = checkAttached(this[VIEW], 'this');
      if (view.shape.length === 1) return listOf(view, toJsonFlag(options)) as never;
      throw new ValueError(
        expected('this', 'one axis (tolist takes any)', `shape ${formatShape(view.shape)}`),
      );
    });
  }

  /** As `tolist`, with 64-bit integers as numbers where that is exact and as strings where not. */
  toJSON(): unknown {
    const view = checkAttached(this[VIEW], 'toJSON: this');
    const { kind, unit } = view.dtype;
    if (kind !== Kind.Datetime) return toNested(view, toJsonValue);
    return toNested(ticksOf(view), (ticks) =>
      ticks === NAT
        ? null
        : formatIso(ticks as bigint, unit as TimeUnit) +
          (TIME_UNITS.indexOf(unit as TimeUnit) > TIME_UNITS.indexOf('h') ? 'Z' : ''),
    );
  }

  /** NumPy's `repr`, summarised above 1,000 elements. `console.log` prints it too. */
  toString(): string {
    return formatView(this[VIEW]);
  }

  /**
   * For `Buffer.from`, which would otherwise take the printed text: a copy of the elements' bytes, in C order.
   * A 0-d array gives its element, boxed, which `Buffer.from` refuses.
   */
  valueOf(): object {
    if (this.ndim === 0 && this[VIEW].dtype.kind < Kind.Object) return Object(this.item()) as object;
    if (this[VIEW].dtype === OBJECT) throw typeError('an array of dtype object has no bytes; use tolist()');
    return new Uint8Array((this.toTypedArray() as TypedArray).buffer);
  }

  /** Frees memory that ndfold allocated, at once and for every view of it. Never required. */
  dispose(): void {
    dispose(this[VIEW]);
  }

  /** `np.sum` of this array. */
  sum<const O extends AxisOr<SumOptions> = undefined>(
    ...args: [options?: Checked<O, SumOptions>]
  ): ReducedBy<'sum', D, O> {
    return methods.sum(this, args) as never;
  }

  /** `np.prod` of this array. */
  prod<const O extends AxisOr<ProdOptions> = undefined>(
    ...args: [options?: Checked<O, ProdOptions>]
  ): ReducedBy<'sum', D, O> {
    return methods.prod(this, args) as never;
  }

  /** `np.min` of this array. */
  min<const O extends AxisOr<ExtremeOptions> = undefined>(
    ...args: [options?: Checked<O, ExtremeOptions>]
  ): ReducedBy<'same', D, O> {
    return methods.min(this, args) as never;
  }

  /** `np.max` of this array. */
  max<const O extends AxisOr<ExtremeOptions> = undefined>(
    ...args: [options?: Checked<O, ExtremeOptions>]
  ): ReducedBy<'same', D, O> {
    return methods.max(this, args) as never;
  }

  /** `np.argmin` of this array. */
  argmin<const O extends AxisOr<PositionOptions> = undefined>(
    ...args: [options?: Checked<O, PositionOptions>]
  ): ReducedBy<'index', D, O> {
    return methods.argmin(this, args) as never;
  }

  /** `np.argmax` of this array. */
  argmax<const O extends AxisOr<PositionOptions> = undefined>(
    ...args: [options?: Checked<O, PositionOptions>]
  ): ReducedBy<'index', D, O> {
    return methods.argmax(this, args) as never;
  }

  /** `np.any` of this array. */
  any<const O extends AxisOr<TruthOptions> = undefined>(
    ...args: [options?: Checked<O, TruthOptions>]
  ): ReducedBy<'bool', D, O> {
    return methods.any(this, args) as never;
  }

  /** `np.all` of this array. */
  all<const O extends AxisOr<TruthOptions> = undefined>(
    ...args: [options?: Checked<O, TruthOptions>]
  ): ReducedBy<'bool', D, O> {
    return methods.all(this, args) as never;
  }

  /** `np.mean` of this array. */
  mean<const O extends AxisOr<MeanOptions> = undefined>(
    ...args: [options?: Checked<O, MeanOptions>]
  ): ReducedBy<'mean', D, O> {
    return methods.mean(this, args) as never;
  }

  /** `np.var` of this array. */
  var<const O extends AxisOr<VarianceOptions> = undefined>(
    ...args: [options?: Checked<O, VarianceOptions>]
  ): ReducedBy<'mean', D, O> {
    return methods.var(this, args) as never;
  }

  /** `np.std` of this array. */
  std<const O extends AxisOr<VarianceOptions> = undefined>(
    ...args: [options?: Checked<O, VarianceOptions>]
  ): ReducedBy<'mean', D, O> {
    return methods.std(this, args) as never;
  }

  /** `np.cumsum` of this array. */
  cumsum<const O extends AxisOr<CumsumOptions> = undefined>(
    ...args: [options?: Checked<O, CumsumOptions>]
  ): Scanned<D, O> {
    return methods.cumsum(this, args) as never;
  }

  /** `np.cumprod` of this array. */
  cumprod<const O extends AxisOr<CumprodOptions> = undefined>(
    ...args: [options?: Checked<O, CumprodOptions>]
  ): Scanned<D, O> {
    return methods.cumprod(this, args) as never;
  }

  /** `np.reshape` of this array: a view where strides allow, else a copy. One length may be -1. */
  reshape(...args: [shape: ShapeInput, options?: OrderOption<'C' | 'F' | 'A'>]): NDArray<D> {
    return methods.reshape(this, args) as never;
  }

  /** `np.transpose` of this array. */
  transpose(
    ...args: [axes?: readonly number[] | null | Optional<{ axes: readonly number[] | null }>]
  ): NDArray<D> {
    return methods.transpose(this, args) as never;
  }

  /** `np.ravel` of this array: one axis, and a view if the array is contiguous. */
  ravel(...args: [options?: OrderOption<AnyOrder>]): NDArray<D> {
    return methods.ravel(this, args) as never;
  }

  /** `np.squeeze` of this array. */
  squeeze(...args: [axis?: Axes | AxisOption<Axes | null>]): NDArray<D> {
    return methods.squeeze(this, args) as never;
  }

  /** `np.take` of this array. */
  take<Indices extends ArrayInput, const O extends TakeOptions | number = NoOptions>(
    ...args: [indices: Indices, options?: O]
  ): Taken<D, Indices, O> {
    return methods.take(this, args) as never;
  }

  /** `np.nonzero` of this array. */
  nonzero(...args: []): NDArray<'int64'>[] {
    return methods.nonzero(this, args) as never;
  }

  /** A copy with one axis. */
  flatten(...args: [options?: OrderOption<AnyOrder>]): NDArray<D> {
    return ownMethods.flatten(this, args) as never;
  }

  /** A copy, in C order unless `order` says otherwise. */
  copy(...args: [options?: OrderOption<AnyOrder>]): NDArray<D> {
    return ownMethods.copy(this, args) as never;
  }

  /**
   * A copy in another dtype. The cast is unchecked unless `casting` gives a rule.
   * With `copy: false`, an array that has the dtype is returned as it is.
   */
  astype<To extends DType>(
    ...args: [dtype: To, options?: OrderOption<AnyOrder> & Optional<{ casting: Casting; copy: boolean }>]
  ): NDArray<To> {
    return ownMethods.astype(this, args) as never;
  }

  /** A copy of the elements, in C order. */
  toTypedArray(...args: []): StorageOf[D] {
    return ownMethods.toTypedArray(this, args) as never;
  }

  /** Overwrites every element, broadcasting `values`. */
  assign(...args: [values: ArrayInput]): this {
    return ownMethods.assign(this, args) as never;
  }

  /** Sets every element to `value`. */
  fill(...args: [value: ArrayInput | ScalarOf[D] | TimeText<D>]): this {
    return ownMethods.fill(this, args) as never;
  }

  /** NumPy's `a[mask]`: a copy of the parts where the mask, which covers the leading axes, is true. */
  mask(...args: [mask: ArrayInput]): NDArray<D> {
    return ownMethods.mask(this, args) as never;
  }

  /** NumPy's `a[index] = values`, for a mask, positions along the first axis, or a list of arrays of positions, one for each axis. */
  assignAt(...args: [index: ArrayInput, values: ArrayInput | ScalarOf[D] | TimeText<D>]): this {
    return ownMethods.assignAt(this, args) as never;
  }

  /** The hook for functions. It runs the plain function if every type is an NDArray, and declines otherwise. */
  [arrayFunction](
    func: ArrayFunction,
    types: readonly Constructor[],
    args: readonly unknown[],
    kwargs: Kwargs,
  ): unknown {
    return functionHook(func, types, args, kwargs);
  }

  /** The same for ufuncs. */
  [arrayUfunc](
    ufunc: ArrayFunction,
    method: UfuncMethod,
    inputs: readonly unknown[],
    kwargs: Kwargs,
  ): unknown {
    return ufuncHook(ufunc, method, inputs, kwargs);
  }

  /** The same as `dispose`, for `using`. */
  declare [Symbol.dispose]: () => void;

  /** The elements of a 1-D array; views of the rows of any other. */
  *[Symbol.iterator](): IterableIterator<ScalarOf[D] | NDArray<D>> {
    if (this.ndim === 0) throw typeError('a 0-d array has no axis to iterate over; use item()');
    for (let i = 0; i < this.shape[0]; i++) yield this.ndim === 1 ? this.get(i) : this.slice(i);
  }

  /** A 0-d array is its element; arithmetic on any other is an error rather than NaN. */
  [Symbol.toPrimitive](hint: string): unknown {
    if (hint !== 'string' && this.ndim === 0 && this[VIEW].dtype.kind < Kind.Object) {
      return hint === 'number' && typeof this.item() === 'boolean' ? Number(this.item()) : this.item();
    }
    if (hint !== 'number') return this.toString();
    throw typeError(
      `an array of shape ${formatShape(this.shape)} is not a number; use np.add, np.less and the like`,
    );
  }
}

setOwnClass(NDArray);
for (const hook of [arrayFunction, arrayUfunc])
  Object.defineProperty(Reflect.get(NDArray.prototype, hook), DEFAULT_HOOK, { value: true });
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
