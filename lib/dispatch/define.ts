// The entry of every public array function: split the arguments, dispatch, run.

import type { ArrayFunction, UfuncMethod } from '../../types/protocol.js';
import { isList } from '../args/axes.js';
import { checkOptions, isPlainObject, namedItems, NO_OPTIONS, type Options } from '../args/options.js';
import { isNDArray } from '../array/ndarray.js';
import { attribute, typeError } from '../errors.js';
import { arrayFunction } from '../protocol.js';
import { NOT_OVERRIDDEN, resolve } from './resolve.js';
import { enabled, isPlain, takerOf } from './takers.js';
import './default-hooks.js';

export interface Spec {
  readonly name: string;
  /** The names of the required positional arguments. */
  readonly args: readonly string[];
  /** How many more may follow them, before the options. */
  readonly optional?: number;
  readonly options?: readonly string[];
  /** The option whose bare value may stand for the options object. */
  readonly bare?: string;
  /** Arguments and options that are inspected, in order; `...name` is each item of a collection. */
  readonly relevant: readonly string[];
  /** Whether an object with no hook has its method of this name called. */
  readonly fallsBackToMethod?: boolean;
  /** For a ufunc and its methods. The ufunc is looked up late, since it holds them. */
  readonly ufunc?: { readonly get: () => ArrayFunction; readonly method: UfuncMethod };
}

/** Takes the positional arguments, with optional ones as undefined, and then the options. */
export type Implementation = (...args: never[]) => unknown;

type Callable = (...args: unknown[]) => unknown;

/** Every public function and ufunc method, by its key in a registration's table. */
export const builtIns = new Map<string, ArrayFunction>();

function isBare(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint' || value === null || isList(value);
}

function itemsOf(collection: unknown): unknown[] {
  return Array.isArray(collection)
    ? collection
    : (namedItems(collection)?.map(([, item]) => item) ?? [collection]);
}

/** What does a call's work, once no other type has taken it over. */
export interface Runner {
  run(args: unknown[], options: Options): unknown;
}

/** A spec, prepared for quick calls. */
export class Entry implements Runner {
  private readonly required: number;
  private readonly positional: number;
  private readonly allowed: ReadonlySet<string>;
  /** An index into the arguments or the name of an option, and whether it is a list. */
  private readonly relevant: readonly { readonly key: number | string; readonly each: boolean }[];

  constructor(
    readonly spec: Spec,
    readonly implementation: Callable,
  ) {
    this.required = spec.args.length;
    this.positional = this.required + (spec.optional ?? 0);
    this.allowed = new Set(spec.options);
    this.relevant = spec.relevant.map((entry) => {
      const name = entry.replace('...', '');
      return { key: spec.args.includes(name) ? spec.args.indexOf(name) : name, each: name !== entry };
    });
  }

  /** Takes the options off the end of `args`. */
  split(args: unknown[], allowed = this.allowed): Options {
    const { required, positional, spec } = this;
    try {
      while (args.length > required && args[args.length - 1] === undefined) args.pop();
      if (args.length < required) throw typeError(`missing argument '${spec.args[args.length]}'`);
      if (args.length > positional + 1)
        throw typeError('too many arguments: optional ones go in one trailing object');
      if (args.length === required || (args.length <= positional && !isPlainObject(args.at(-1))))
        return NO_OPTIONS;
      const last = args.pop();
      return spec.bare !== undefined && isBare(last) ? { [spec.bare]: last } : checkOptions(last, allowed);
    } catch (error) {
      throw attribute(error, spec.name);
    }
  }

  run(args: unknown[], options: Options): unknown {
    const { implementation } = this;
    try {
      switch (this.positional) {
        case 1:
          return implementation(args[0], options);
        case 2:
          return implementation(args[0], args[1], options);
        case 3:
          return implementation(args[0], args[1], args[2], options);
        default:
          return implementation(...Array.from({ length: this.positional }, (_, i) => args[i]), options);
      }
    } catch (error) {
      throw attribute(error, this.spec.name);
    }
  }

  private isOrdinary(args: readonly unknown[], options: Options): boolean {
    for (const { key, each } of this.relevant) {
      if (typeof key === 'string' && options === NO_OPTIONS) continue;
      const value = typeof key === 'number' ? args[key] : options[key];
      if (!isPlain(value) || (each && Array.isArray(value) && !value.every(isPlain))) return false;
    }
    return true;
  }

  dispatch(func: ArrayFunction, args: unknown[], options: Options, runner: Runner = this): unknown {
    if (!enabled || this.isOrdinary(args, options)) return runner.run(args, options);
    const { name, ufunc, fallsBackToMethod } = this.spec;
    const relevant = this.relevant.flatMap(({ key, each }): unknown[] => {
      const value = typeof key === 'number' ? args[key] : options[key];
      return each ? itemsOf(value) : [value];
    });
    const kwargs = Object.fromEntries(
      Object.entries(options).filter(([key, value]) => key !== 'like' && value !== undefined),
    );
    const call = {
      name,
      key: name,
      func: ufunc?.get() ?? func,
      method: ufunc?.method,
      args: Object.freeze(args.slice()),
      kwargs,
      relevant,
      dropsLike: options.like !== undefined,
    };
    const result = resolve(call, (converted, convertedOptions) =>
      this.dispatch(func, converted, convertedOptions, runner),
    );
    if (result !== NOT_OVERRIDDEN) return result;

    const [first, ...rest] = args;
    if (
      fallsBackToMethod &&
      !isPlain(first) &&
      !isNDArray(first) &&
      !isList(first) &&
      !takerOf(first, arrayFunction)
    ) {
      const method = (first as Record<string, unknown>)[name];
      if (typeof method === 'function') return method.call(first, ...rest, kwargs);
    }
    return runner.run(args, options);
  }
}

const entries = new WeakMap<object, Entry>();

function named<F extends object>(func: F, name: string): F {
  return Object.defineProperty(func, 'name', { value: name });
}

/** Makes a public function. `Signature` is its declared type, which nothing here can check. */
export function define<Signature>(spec: Spec, implementation: Implementation): Signature {
  const run = implementation as Callable;
  const entry = new Entry(spec, run);
  const { name } = spec;
  const general = (...args: unknown[]): unknown => entry.dispatch(func, args, entry.split(args));
  // `f(a)` is the commonest call, and for a small array the general route would double its time.
  const unary = function (a: unknown): unknown {
    if (arguments.length !== 1 || (enabled && !isPlain(a))) {
      // eslint-disable-next-line prefer-rest-params -- a rest parameter would allocate on every call
      return Reflect.apply(general, undefined, arguments);
    }
    try {
      return run(a, NO_OPTIONS);
    } catch (error) {
      throw attribute(error, name);
    }
  };
  const isUnary = spec.args.length === 1 && !spec.optional && !spec.relevant[0].startsWith('...');
  const func = named(isUnary ? unary : general, name) as ArrayFunction;
  Object.defineProperty(func, 'implementation', {
    value: named((...args: unknown[]) => entry.run(args, entry.split(args)), name),
  });
  entries.set(func, entry);
  builtIns.set(name, func);
  return func as Signature;
}

/** A method that runs `implementation` on `this`, with no dispatch. */
export function defineMethod(spec: Omit<Spec, 'relevant'>, implementation: Implementation): Callable {
  const run = implementation as Callable;
  const entry = new Entry({ ...spec, relevant: [] }, run);
  const isUnary = spec.args.length === 1 && !spec.optional;
  return named(function (this: unknown, ...rest: unknown[]): unknown {
    if (rest.length > 0 || !isUnary) {
      const args = [this, ...rest];
      return entry.run(args, entry.split(args));
    }
    try {
      return run(this, NO_OPTIONS);
    } catch (error) {
      throw attribute(error, spec.name);
    }
  }, spec.name);
}

export function entryOf(func: object): Entry {
  const entry = entries.get(func);
  if (entry) return entry;
  throw typeError('not a function made by define');
}

/** The method that shares a public function's options and implementation. */
export function methodOf(func: object): Callable {
  const { spec, implementation } = entryOf(func);
  return defineMethod(spec, implementation);
}

/** A public function that takes no array to dispatch on. */
export function defineUndispatched(spec: Omit<Spec, 'relevant'>, implementation: Implementation): unknown {
  const entry = new Entry({ ...spec, relevant: [] }, implementation as Callable);
  const func = named((...args: unknown[]) => entry.run(args, entry.split(args)), spec.name);
  entries.set(func, entry);
  return func;
}
