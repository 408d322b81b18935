import type { ArrayFunction } from '../../../types/protocol.js';
import { isPlainObject, type Options } from '../../args/options.js';
import { describe, expected, typeError } from '../../base/errors.js';
import { THIRD_PARTY } from '../../dispatch/default-hooks.js';
import { builtIns } from '../../dispatch/definitions.js';
import { enabled } from '../../dispatch/participants.js';
import { NOT_OVERRIDDEN, resolve } from '../../dispatch/resolve.js';
import { addThirdParty } from '../../dispatch/third-party.js';

/**
 * Lets array types take over a function of your own, as they can those of ndfold. Hooks see a trailing
 * object literal as `kwargs`.
 *
 * @param dispatcher Takes the same arguments, and returns those to inspect.
 * @param implementation The function for ordinary arrays.
 * @returns The function, with dispatch.
 * @throws {TypeError} If either is not a function.
 * @example
 * const span = np.overridable((a) => [a], (a) => np.max(a) - np.min(a));
 * span([3, 9]); // => 6
 */
export function overridable<Args extends unknown[], Result>(
  dispatcher: (...args: NoInfer<Args>) => Iterable<unknown>,
  implementation: (...args: Args) => Result,
): ((...args: Args) => Result) & { readonly implementation: (...args: Args) => Result } {
  for (const [argument, value] of Object.entries({ dispatcher, implementation })) {
    if (typeof value !== 'function')
      throw typeError(expected(`overridable: ${argument}`, 'a function', describe(value)));
  }
  const { name } = implementation;
  // A table's `sum` is ndfold's, even if another library has a function of that name.
  const key = builtIns().has(name) ? undefined : name;

  const dispatching = (...given: Args): Result => {
    if (!enabled) return implementation(...given);
    const relevant = dispatcher(...given);
    if (typeof (relevant as Partial<typeof relevant> | undefined)?.[Symbol.iterator] !== 'function') {
      throw typeError(
        expected(`${name}: dispatcher`, 'it to return a list of arguments', describe(relevant)),
      );
    }
    const hasOptions = isPlainObject(given.at(-1));
    const args = Object.freeze(given.slice(0, hasOptions ? -1 : undefined));
    const kwargs = hasOptions ? (given.at(-1) as Options) : {};
    const result = resolve(
      { name, key, func, method: undefined, args, kwargs, relevant },
      (converted, options) => dispatching(...((hasOptions ? [...converted, options] : converted) as Args)),
    );
    return result === NOT_OVERRIDDEN ? implementation(...given) : (result as Result);
  };

  const func = Object.defineProperties(dispatching, {
    name: { value: name },
    implementation: { value: implementation },
    [THIRD_PARTY]: { value: true },
  }) as typeof dispatching & ArrayFunction & { implementation: typeof implementation };
  addThirdParty(func);
  return func;
}
