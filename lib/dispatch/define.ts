// The entry of every public array function: split the arguments, dispatch, run.

import type { ArrayFunction } from '../../types/protocol.js';
import { isList } from '../args/axes.js';
import { isNDArray, OwnClass } from '../args/brand.js';
import {
  checkOptions,
  isPlainObject,
  namedItems,
  NO_OPTIONS,
  unwrapNumber,
  type Options,
} from '../args/options.js';
import { attribute, typeError } from '../base/errors.js';
import { arrayFunction } from '../base/symbols.js';
import { addBuiltIn, type CallForm, type Definition } from './definitions.js';
import { enabled, isPlain, participantOf } from './participants.js';
import { NOT_OVERRIDDEN, resolve } from './resolve.js';

/** Takes the positional arguments, with optional ones as undefined, and then the options. */
export type Implementation = (...args: never[]) => unknown;

type Callable = (...args: unknown[]) => unknown;

function isBare(value: unknown): boolean {
  return (
    typeof value === 'number' ||
    typeof value === 'bigint' ||
    value === null ||
    isList(value) ||
    unwrapNumber(value) !== value
  );
}

function isPlainThroughout(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isPlain) : isPlain(value);
}

function itemsOf(collection: unknown): unknown[] {
  return Array.isArray(collection)
    ? collection
    : (namedItems(collection)?.map(([, item]) => item) ?? [collection]);
}

function valueAt(key: number | string, args: readonly unknown[], options: Options): unknown {
  return typeof key === 'number' ? args[key] : key === '*' ? args : options[key];
}

/** What does a call's work, once no other type has taken it over. */
export interface Runner {
  run(args: unknown[], options: Options): unknown;
}

/** A definition, prepared for quick calls. */
export class Entry implements Runner {
  readonly required: number;
  private readonly positional: number;
  private readonly allowed: ReadonlySet<string>;
  /** An index into the arguments or the name of an option, and whether it is a list. */
  private readonly relevant: readonly { readonly key: number | string; readonly each: boolean }[];

  constructor(
    readonly definition: CallForm & Partial<Definition>,
    readonly implementation: Callable,
  ) {
    this.required = definition.args.length;
    this.positional = this.required + (definition.optional ?? 0);
    this.allowed = new Set(definition.options);
    this.relevant = (definition.relevant ?? []).map((entry) => {
      const name = entry.replace('...', '');
      return {
        key: definition.args.includes(name) ? definition.args.indexOf(name) : name,
        each: name !== entry || name === '*',
      };
    });
  }

  /** Takes the options off the end of `args`. */
  split(args: unknown[], allowed = this.allowed): Options {
    const { required, positional, definition } = this;
    try {
      while (args.length > required && args[args.length - 1] === undefined) args.pop();
      const least = required - (definition.omissible ?? 0);
      if (least < required && args.length >= least && args.length <= required)
        return args.length > least && isPlainObject(args.at(-1))
          ? checkOptions(args.pop(), allowed)
          : NO_OPTIONS;
      if (args.length < required) throw typeError(`missing argument '${definition.args[args.length]}'`);
      if (args.length > positional + 1)
        throw typeError('too many arguments: optional ones go in one trailing object');
      if (args.length === required || (args.length <= positional && !isPlainObject(args.at(-1))))
        return NO_OPTIONS;
    } catch (error) {
      throw attribute(error, definition.name);
    }
    return this.toOptions(args.pop(), allowed);
  }

  toOptions(last: unknown, allowed = this.allowed): Options {
    const { bare, name } = this.definition;
    // A literal key is several times quicker than a computed one.
    if (bare !== undefined && isBare(last)) return bare === 'axis' ? { axis: last } : { [bare]: last };
    try {
      return checkOptions(last, allowed);
    } catch (error) {
      throw attribute(error, name);
    }
  }

  /** Whether no option could hand the call to another type. */
  areOrdinary(options: Options): boolean {
    if (options !== NO_OPTIONS) for (const key in options) if (!isPlain(options[key])) return false;
    return true;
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
      throw attribute(error, this.definition.name);
    }
  }

  private isOrdinary(args: readonly unknown[], options: Options): boolean {
    for (const { key, each } of this.relevant) {
      if (typeof key === 'string' && key !== '*' && options === NO_OPTIONS) continue;
      const value = valueAt(key, args, options);
      if (!isPlain(value) || (each && Array.isArray(value) && !value.every(isPlain))) return false;
    }
    return true;
  }

  dispatch(func: ArrayFunction, args: unknown[], options: Options, runner: Runner = this): unknown {
    if (!enabled || this.isOrdinary(args, options)) return runner.run(args, options);
    const { name, ufunc, fallsBackToMethod } = this.definition;
    const relevant = this.relevant.flatMap(({ key, each }): unknown[] => {
      const value = valueAt(key, args, options);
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
      !participantOf(first, arrayFunction)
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

/**
 * Spares a call on ordinary arrays the list of its arguments, which would double the time of a small one.
 * Everything else goes to `general`.
 */
function withFixedArity(entry: Entry, general: Callable): Callable {
  const { implementation: run, required, definition } = entry;
  if (required < 1 || required > 3) return general;
  const isOrdinary = definition.relevant?.some((name) => name.startsWith('...'))
    ? isPlainThroughout
    : isPlain;
  return function (a, b, c, d): unknown {
    const extra = arguments.length - required;
    if (extra === 0 || extra === 1) {
      const last = extra === 0 ? undefined : required === 1 ? b : required === 2 ? c : d;
      const options = last === undefined ? NO_OPTIONS : entry.toOptions(last);
      // Options in the place of an omitted argument are an Object, which is not ordinary.
      if (
        isOrdinary(a) &&
        (required < 2 || isOrdinary(b)) &&
        (required < 3 || isOrdinary(c)) &&
        entry.areOrdinary(options)
      ) {
        try {
          return required === 1
            ? run(a, options)
            : required === 2
              ? run(a, b, options)
              : run(a, b, c, options);
        } catch (error) {
          throw attribute(error, definition.name);
        }
      }
    }
    // eslint-disable-next-line prefer-rest-params -- a rest parameter would allocate on every call
    return Reflect.apply(general, undefined, arguments);
  };
}

/** Makes a public function. `Signature` is its declared type, which nothing here can check. */
export function define<Signature>(definition: Definition, implementation: Implementation): Signature {
  const entry = new Entry(definition, implementation as Callable);
  const { name } = definition;
  const general = (...args: unknown[]): unknown => entry.dispatch(func, args, entry.split(args));
  const func = named(definition.optional ? general : withFixedArity(entry, general), name) as ArrayFunction;
  Object.defineProperty(func, 'implementation', {
    value: named((...args: unknown[]) => entry.run(args, entry.split(args)), name),
  });
  entries.set(func, entry);
  addBuiltIn(func, definition);
  if (definition.method ?? definition.chains) methods[name] = defineMethod(definition, implementation);
  return func as Signature;
}

/** Gives NDArray a method that types/chain-methods.ts declares. */
export function addMethod(name: string): void {
  const value = function (this: unknown, ...args: unknown[]): unknown {
    return methods[name](this, args);
  };
  Object.defineProperty(OwnClass.prototype, name, {
    value: named(value, name),
    writable: true,
    configurable: true,
  });
}

export type Method = (self: unknown, rest: readonly unknown[]) => unknown;

/** What NDArray's methods call, for each definition that has `method` or `chains`. Methods never dispatch. */
export const methods: Record<string, Method> = {};

export function defineMethod(parameters: CallForm, implementation: Implementation): Method {
  const run = implementation as Callable;
  const entry = new Entry(parameters, run);
  const { required } = entry;
  return (self, rest) => {
    const extra = rest.length + 1 - required;
    if (required > 2 || parameters.optional || parameters.omissible || (extra !== 0 && extra !== 1)) {
      const args = [self, ...rest];
      return entry.run(args, entry.split(args));
    }
    const options = extra === 0 ? NO_OPTIONS : entry.toOptions(rest[required - 1]);
    try {
      return required === 1 ? run(self, options) : run(self, rest[0], options);
    } catch (error) {
      throw attribute(error, parameters.name);
    }
  };
}

export function entryOf(func: object): Entry {
  const entry = entries.get(func);
  if (entry) return entry;
  throw typeError('not a function made by define');
}

/** A public function that takes no array to dispatch on. */
export function defineUndispatched<Signature>(
  definition: CallForm,
  implementation: Implementation,
): Signature {
  const entry = new Entry(definition, implementation as Callable);
  const func = named((...args: unknown[]) => entry.run(args, entry.split(args)), definition.name);
  entries.set(func, entry);
  return func as Signature;
}
