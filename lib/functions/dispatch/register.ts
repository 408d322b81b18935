import type { Implementations } from '../../../types/implementations.js';
import type { Constructor, RegisterOptions } from '../../../types/protocol.js';
import { OwnClass } from '../../args/brand.js';
import { checkOptions, toFlag } from '../../args/options.js';
import { registrations, type Implementation, type Registration } from '../../args/registrations.js';
import { attribute, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { suggestion } from '../../base/suggestions.js';
import { builtIns } from '../../dispatch/definitions.js';
import { PLAIN_CLASSES } from '../../dispatch/participants.js';
import { thirdPartyFunctions } from '../../dispatch/third-party.js';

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
  const known = new Set([...builtIns().keys(), ...thirdPartyFunctions().map((func) => func.name)]);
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
 * Makes a class, and those that extend it, take over the functions in a table. The class is not changed.
 *
 * @param type The class.
 * @param implementations By name, such as `sum` or `'add.reduce'`. Each gets the positional arguments and
 * then the options.
 * @returns A function that undoes it.
 * @throws {TypeError} If a name is not known.
 * @throws {ValueError} If the class is registered already.
 * @example
 * class Ones { constructor(size) { this.size = size; } }
 * const undo = np.register(Ones, { sum: (a) => a.size });
 * np.sum(new Ones(1e12)); // => 1e12
 * undo();
 */
export function register<T extends object>(
  type: Constructor<T>,
  implementations: Implementations<NoInfer<T>>,
  options?: RegisterOptions<NoInfer<T>>,
): () => void {
  try {
    const prototype = checkClass(type, 'type').prototype as object;
    if (
      (type as unknown) === OwnClass ||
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
