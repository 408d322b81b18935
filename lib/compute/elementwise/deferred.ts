// Results that are put off while a fused function runs, so that a chain of them can run as one.

import * as engine from '../../addon/engine.js';
import type { Computation, MapOp } from '../../../types/addon.js';
import type { TypedArray } from '../../../types/dtypes.js';
import { addon } from '../../addon/binary.js';
import { begin, keepingMessages, put, putArray, sendWith } from '../../addon/message.js';
import { putArguments, type Argument } from '../../addon/routines.js';
import { ownView } from '../../args/arrays.js';
import { isPlainObject } from '../../args/options.js';
import { typeError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { castChecked } from '../../memory/invalid-casts.js';
import { deferring } from '../../view/deferring.js';
import { isTypedArray, OBJECT, type DTypeInfo, type Storage } from '../../view/dtypes.js';
import type { Memory } from '../../view/memory.js';
import { isDate } from '../../view/times.js';
import { checkedSize, packedStrides, sizeOf, View } from '../../view/view.js';

/** Smaller results cost less to make than to put off. */
const LEAST_DEFERRED = 4096;
/** The limits of Chain in native/drivers/chain.h. */
const MOST = { leaves: 16, steps: 32 };

export interface Step {
  readonly op: number;
  readonly work: DTypeInfo;
  readonly secondWork: DTypeInfo;
  readonly inputs: readonly View[];
  /** Does the step by itself, if that takes more than `op`. */
  readonly alone?: ((target: View) => void) | undefined;
}

/** One call of a fused function. */
interface Trace {
  readonly results: Deferred[];
  /** Once it has ended, how many writes there had been. */
  writes?: number;
  readonly onEscape: (() => void) | undefined;
}

let trace: Trace | undefined;

/** Stands in for a result's memory, and works the result out when anything asks for that. */
class Deferred implements Memory {
  readonly ours = true;
  readonly coding = undefined;
  view!: View;
  private memory: Memory | undefined;
  /** At most how many its chain has. */
  readonly leaves: number = 0;
  readonly steps: number = 1;

  constructor(
    public pending: Step | undefined,
    private readonly fortran: boolean,
    private readonly owner: Trace,
  ) {
    for (const input of new Set(pending?.inputs)) {
      const earlier = deferredOf(input);
      this.leaves += earlier?.leaves ?? 1;
      this.steps += earlier?.steps ?? 0;
    }
  }

  get storage(): Storage {
    return this.real.storage;
  }
  get base(): number {
    return this.real.base;
  }
  get slab(): number {
    return this.real.slab;
  }
  get length(): number {
    return this.real.length;
  }
  get exposed(): boolean {
    return this.real.exposed;
  }
  get [Symbol.toStringTag](): string {
    return this.real[Symbol.toStringTag];
  }
  own(): Storage {
    return this.real.own();
  }
  expose(): Storage {
    return this.real.expose();
  }
  moveTo(storage: Storage): void {
    this.real.moveTo(storage);
  }

  /** Its properties may be read while a message is half written. */
  private get real(): Memory {
    return this.memory ?? keepingMessages(() => this.resolve());
  }

  resolve(alone = false): Memory {
    const { pending: step, view } = this;
    if (!step) return this.memory as Memory;
    const target = allocate(view.shape, view.dtype, this.fortran);
    // A chain that wraps is run again step by step, which gives the warning.
    if (alone || !this.send(addon.evaluateChain, () => [putArray(target)], [])) {
      this.checkFresh(step.inputs);
      for (const input of step.inputs) deferredOf(input)?.resolve(true);
      if (step.alone) step.alone(target);
      else engine.mapCoded(step.op, step.work, step.secondWork, target, ...(step.inputs as [View]));
    }
    this.pending = undefined;
    return (view.memory = this.memory = target.memory);
  }

  /** Writes the chain, then whatever `rest` writes of the `others`, and makes the call. */
  send(
    computation: Computation,
    rest: () => (TypedArray | undefined)[],
    others: readonly (View | undefined)[],
  ): boolean {
    const [leaves, steps]: View[][] = [[], []];
    const visit = (view: View): void => {
      const inputs = deferredOf(view)?.pending?.inputs;
      const list = inputs ? steps : leaves;
      if (list.includes(view)) return;
      inputs?.forEach(visit);
      list.push(view);
    };
    // Working one out writes a message of its own, so that comes first.
    for (const other of others) if (other) settle(other);
    if (!this.pending) return false;
    visit(this.view);
    leaves.forEach(settle);
    if (steps.some((view) => !deferredOf(view))) return this.send(computation, rest, others);
    this.checkFresh(leaves);
    begin();
    put(leaves.length);
    const storages = leaves.map(putArray);
    put(steps.length);
    for (const view of steps) {
      const { op, work, secondWork, inputs } = view.memory.pending as Step;
      put(op);
      put(work.code);
      put(secondWork.code);
      put(view.dtype.code);
      for (let i = 0; i < 3; i++)
        put(
          i >= inputs.length
            ? -1
            : leaves.includes(inputs[i])
              ? leaves.indexOf(inputs[i])
              : leaves.length + steps.indexOf(inputs[i]),
        );
    }
    return sendWith(computation, [...storages, ...rest()]);
  }

  /** Makes a call that takes the chain, its layout and then `rest`. */
  fold(computation: Computation, rest: readonly Argument[]): boolean {
    return this.send(
      computation,
      () => putArguments([this.fortran, this.view.shape, ...rest]),
      rest.filter((argument) => argument instanceof View),
    );
  }

  /** A result that got out some other way than by `return` can be worked out only if its inputs cannot have changed. */
  private checkFresh(inputs: readonly View[]): void {
    const { writes, onEscape } = this.owner;
    if (writes === undefined) return;
    onEscape?.();
    if (
      writes === deferring.writes &&
      inputs.every(({ memory }) => memory.pending !== undefined || !memory.exposed)
    )
      return;
    throw typeError(
      'this array was made inside a fused function that did not return it, and its inputs may have changed since; return it',
    );
  }
}

function settle({ memory }: View): void {
  if (memory instanceof Deferred) memory.resolve();
}

/** The array, worked out now if it was put off. */
export function settled(view: View): View {
  settle(view);
  return view;
}

/** Only the result itself counts. Another view of it needs its memory. */
function deferredOf(view: View): Deferred | undefined {
  const { memory } = view;
  return memory instanceof Deferred && memory.pending !== undefined && memory.view === view
    ? memory
    : undefined;
}

export function defers(shape: readonly number[]): boolean {
  return trace !== undefined && sizeOf(shape) >= LEAST_DEFERRED;
}

export function defer(step: Step, shape: readonly number[], dtype: DTypeInfo, fortran: boolean): View {
  const owner = trace as Trace;
  const size = checkedSize(shape);
  // One that is broadcast would be worked out again for each copy.
  for (const input of step.inputs) if (input.size < size) settle(input);
  let memory = new Deferred(step, fortran, owner);
  if (memory.leaves > MOST.leaves || memory.steps > MOST.steps) {
    step.inputs.forEach(settle);
    memory = new Deferred(step, fortran, owner);
  }
  owner.results.push(memory);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it stands in for a Memory
  return (memory.view = new View(memory, dtype, shape, packedStrides(shape, fortran), 0, true));
}

/** A new elementwise result, which is put off if a fused function is running. */
export function mapOrDefer(
  op: MapOp,
  work: DTypeInfo,
  dtype: DTypeInfo,
  shape: readonly number[],
  fortran: boolean,
  inputs: readonly View[],
): View {
  if (defers(shape))
    return defer({ op: addon.mapOps[op], work, secondWork: work, inputs }, shape, dtype, fortran);
  return engine.map(op, work, allocate(shape, dtype, fortran), inputs);
}

/** False unless `a` was put off and has now been reduced without being stored. */
export function reduceDeferred(
  target: View,
  a: View,
  job: engine.FoldWork,
  axes: readonly number[],
  mask: View | undefined,
): boolean {
  const { op, work, skipsNan = false, center, initial } = job;
  return foldDeferred(a, addon.reduceChain, [
    addon.reduceOps[op],
    work.code,
    skipsNan,
    axes,
    target,
    mask,
    center,
    initial,
  ]);
}

/** The same, for any call that native/binding/chains.cc describes. */
export function foldDeferred(a: View, computation: Computation, rest: readonly Argument[]): boolean {
  return deferredOf(a)?.fold(computation, rest) ?? false;
}

/** Works out each array in a result. False if it has parts that cannot be looked into. */
function settleAll(value: unknown, depth: number): boolean {
  const view = ownView(value);
  if (view) settle(view);
  if (
    view
      ? view.dtype !== OBJECT
      : typeof value !== 'function' &&
        (typeof value !== 'object' || value === null || isTypedArray(value) || isDate(value))
  )
    return true;
  const items = Array.isArray(value)
    ? (value as unknown[])
    : isPlainObject(value)
      ? Object.values(Object.getOwnPropertyDescriptors(value)).map((property): unknown =>
          'value' in property ? property.value : property,
        )
      : undefined;
  return items !== undefined && depth < 4 && items.every((item) => settleAll(item, depth + 1));
}

function flush(): void {
  // In order and one step at a time, since nothing says which of them are still wanted.
  for (const result of trace?.results.splice(0) ?? []) result.resolve(true);
}

/** Runs `body` with results put off. `onEscape` is told if one that it did not return is used afterwards. */
export function runFused<Result>(body: () => Result, onEscape?: () => void): Result {
  if (trace) return body();
  const own: Trace = (trace = { results: [], onEscape });
  deferring.flush = flush;
  try {
    const result = body();
    if (!settleAll(result, 0)) flush();
    return result;
  } finally {
    trace = deferring.flush = undefined;
    own.results.length = 0;
    own.writes = deferring.writes;
  }
}

/** For work that changes nothing that a result which has been put off could read, and that puts off none of its own. */
export function outsideFusion<Result>(work: () => Result): Result {
  const [own, { flush: ownFlush }] = [trace, deferring];
  trace = deferring.flush = undefined;
  try {
    return work();
  } finally {
    [trace, deferring.flush] = [own, ownFlush];
  }
}

/** From floats to integers. If a chain meets a value that has none, the cast runs alone, and warns. */
export function deferCheckedCast(a: View, dtype: DTypeInfo, fortran: boolean): View {
  const alone = (target: View): void => {
    castChecked(target, a);
  };
  const step = { op: addon.mapOps.castChecked, work: a.dtype, secondWork: dtype, inputs: [a], alone };
  return defer(step, a.shape, dtype, fortran);
}
