import type { Implementations } from '../../types/implementations.js';
import type { Constructor, Duck, RegisterOptions } from '../../types/protocol.js';
import { toView } from '../args/operands.js';
import { checkOptions, suggestion, toFlag } from '../args/options.js';
import { isNDArray, wrap } from '../array/ndarray.js';
import { attribute, describe, expected, typeError, ValueError } from '../errors.js';
import { arrayFunction, arrayUfunc } from '../protocol.js';
import { registrations, type Implementation, type Registration } from '../registry.js';
import { builtIns } from './define.js';
import { overridableFunctions } from './overridable.js';
import { enabled, PLAIN_CLASSES, takerOf } from './takers.js';

const OPTIONS = new Set(['accepts', 'derive', 'toNDArray', 'coercible']);

function checkClass(type: unknown, argument: string): Constructor {
  if (typeof type === 'function' && typeof type.prototype === 'object') return type as Constructor;
  throw typeError(expected(argument, 'a class', describe(type)));
}

function checkFunction(value: unknown, argument: string): Implementation {
  if (typeof value === 'function') return value as Implementation;
  throw typeError(expected(argument, 'a function', describe(value)));
}

function toTable(implementations: unknown): Map<string, Implementation> {
  if (typeof implementations !== 'object' || implementations === null) {
    throw typeError(expected('implementations', 'an object of functions', describe(implementations)));
  }
  const known = new Set([...builtIns.keys(), ...overridableFunctions().map((func) => func.name)]);
  const table = new Map<string, Implementation>();
  for (const [name, value] of Object.entries(implementations)) {
    if (value === undefined) continue;
    if (!known.has(name))
      throw typeError(`implementations: unknown function ${describe(name)}; ${suggestion(name, known)}`);
    table.set(name, checkFunction(value, `implementations.${name}`).bind(implementations));
  }
  return table;
}

function toRegistration(implementations: unknown, given: unknown): Registration {
  const options = checkOptions(given, OPTIONS);
  const { accepts } = options;
  if (accepts !== undefined && !Array.isArray(accepts))
    throw typeError(expected('accepts', 'a list of classes', describe(accepts)));
  return {
    table: toTable(implementations),
    accepts: accepts?.map((type) => checkClass(type, 'accepts')),
    derive: toFlag(options.derive, 'derive'),
    coercible: toFlag(options.coercible, 'coercible'),
    toNDArray: options.toNDArray === undefined ? undefined : checkFunction(options.toNDArray, 'toNDArray'),
  };
}

/**
 * Makes a class, and those that extend it, take over the functions in the table. The class is not
 * changed. Returns a function that undoes it.
 */
export function register<T extends object>(
  type: Constructor<T>,
  implementations: Implementations<NoInfer<T>>,
  options?: RegisterOptions<NoInfer<T>>,
): () => void {
  try {
    const prototype = checkClass(type, 'type').prototype as object;
    if (
      PLAIN_CLASSES.has(type) ||
      Object.getPrototypeOf(prototype) === null ||
      prototype === Object.getPrototypeOf(Int8Array.prototype)
    ) {
      throw typeError(
        expected('type', 'a class that ndfold does not read itself (a subclass will do)', type.name),
      );
    }
    if (registrations.has(prototype))
      throw new ValueError(`type: ${type.name} is already registered; undo that registration first`);
    const registration = toRegistration(implementations, options);
    registrations.set(prototype, registration);
    return () => {
      if (registrations.get(prototype) === registration) registrations.delete(prototype);
    };
  } catch (error) {
    throw attribute(error, 'register');
  }
}

/** Leaves an NDArray or a type that takes part in dispatch alone, and converts anything else. */
export function duckarray<A>(a: A): Duck<A>;
export function duckarray(a: unknown): unknown {
  try {
    const takesPart = enabled ? (takerOf(a, arrayFunction) ?? takerOf(a, arrayUfunc)) : isNDArray(a);
    return takesPart ? a : wrap(toView(a, 'a'));
  } catch (error) {
    throw attribute(error, 'duckarray');
  }
}
