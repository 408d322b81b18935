import type { ArrayInput, Chosen, NoOptions, Only } from '../../../types/arrays.js';
import type { Combined, Mapped } from '../../../types/functions.js';
import type { UfuncOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { applyUfunc } from '../../compute/elementwise/elementwise.js';
import { Ufunc } from '../../compute/elementwise/ufunc-plans.js';
import { define } from '../../dispatch/define.js';
import { callByName } from '../../dispatch/derivation.js';

const PARTS = ['floorDivide', 'remainder'] as const;
const UFUNCS = PARTS.map((op) => new Ufunc('divmod', op, 'counting', ['x1', 'x2']));

type DivmodOptions = Pick<UfuncOptions, 'dtype' | 'casting'>;
type Part<Name, A, B, O> = Mapped<Chosen<O, Combined<Name, 'counting', A, B>>, A | B, O>;

type DivmodCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, DivmodOptions> = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Only<O, Takes<T, DivmodOptions>> & Takes<T, DivmodOptions>,
) => Gives<T, [quotient: Part<'floorDivide', A, B, O>, remainder: Part<'remainder', A, B, O>]>;

/**
 * `floorDivide` and `remainder` of the same values. To give `out` or `where`, call those two.
 *
 * @param x1 The dividends.
 * @param x2 The divisors, which broadcast with them.
 * @returns The quotients and the remainders, as two arrays of the common dtype. JS scalars alone give JS
 * scalars.
 * @throws {ValueError} If the shapes do not broadcast.
 * @throws {TypeError} If a cast breaks the rule `casting`.
 * @example
 * const [hours, minutes] = np.divmod([135, -15], 60);
 * hours; // => [2, -1]
 * minutes; // => [15, 45]
 * @see numpy.divmod
 */
export const divmod: Heavy<'divmod', DivmodCall<'now'>, DivmodCall<'later'>> = define(
  {
    name: 'divmod',
    args: ['x1', 'x2'],
    options: ['dtype', 'casting'],
    relevant: ['x1', 'x2'],
    probes: ({ matrix }) => [[matrix, 2]],
    derivation: {
      needs: [...PARTS],
      run: (x1: unknown, x2: unknown, options: Options) =>
        PARTS.map((name) => callByName(name, x1, x2, options)),
    },
  },
  (x1: unknown, x2: unknown, options: Options) => UFUNCS.map((ufunc) => applyUfunc(ufunc, x1, x2, options)),
);
