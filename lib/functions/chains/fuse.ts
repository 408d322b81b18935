import { describe, expected, typeError } from '../../base/errors.js';
import { runFused } from '../../compute/elementwise/deferred.js';
import { defineUndispatched } from '../../dispatch/define.js';

/**
 * Makes a function that gives `fn`'s results, bit for bit, without storing the steps between. `fn` runs on
 * every call, so it may branch and use anything. It must not write to a typed array that it has already
 * passed to ndfold in that call, and it should return each array that is wanted afterwards.
 *
 * @param fn A function that works on arrays.
 * @returns A function with `fn`'s signature.
 * @throws {TypeError} If `fn` is no function.
 * @example
 * const score = np.fuse((a) => a.subtract(a.mean()).divide(a.std()));
 * score(np.array([1, 3])); // => [-1, 1]
 */
export const fuse: <Fn extends (...args: never[]) => unknown>(fn: Fn) => Fn = defineUndispatched(
  { name: 'fuse', args: ['fn'] },
  (fn: unknown) => {
    if (typeof fn !== 'function') throw typeError(expected('fn', 'a function', describe(fn)));
    // A function that keeps some of its steps has to store them all.
    let keepsSteps = false;
    const onEscape = (): void => {
      keepsSteps = true;
    };
    const fused = function (this: unknown, ...args: unknown[]): unknown {
      const run = (): unknown => Reflect.apply(fn, this, args);
      return keepsSteps ? run() : runFused(run, onEscape);
    };
    return Object.defineProperties(fused, { name: { value: fn.name }, length: { value: fn.length } });
  },
);
