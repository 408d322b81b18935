// Gives NDArray the methods that types/methods.ts declares.

import { toTarget } from '../args/arrays.js';
import { toView } from '../args/operands.js';
import { checkCast, toCasting, toDType, toFlag, type Options } from '../args/options.js';
import { copyOf, flatRun } from '../array/copying.js';
import { NDArray, wrap } from '../array/ndarray.js';
import { defineMethod, methodOf } from '../dispatch/define.js';
import { assignValues } from './creation.js';
import { argmax, argmin, max, min } from './extremes.js';
import { cumprod, cumsum } from './scans.js';
import { nonzero, take, takeMasked } from './selecting.js';
import { inOrder, keepsFortran, ravel, reshape, squeeze, transpose } from './shaping.js';
import { mean, std, variance } from './statistics.js';
import { prod, sum } from './sums.js';
import { all, any } from './truth.js';

const shared = [
  sum,
  prod,
  min,
  max,
  argmin,
  argmax,
  any,
  all,
  mean,
  variance,
  std,
  cumsum,
  cumprod,
  reshape,
  transpose,
  ravel,
  squeeze,
  take,
  nonzero,
];

function overwriting(name: string, argument: string) {
  return defineMethod({ name, args: ['this', argument] }, (self: unknown, values: unknown) => {
    assignValues(toTarget(self, 'this'), values, argument);
    return self;
  });
}

const own = [
  overwriting('assign', 'values'),
  overwriting('fill', 'value'),
  defineMethod({ name: 'mask', args: ['this', 'mask'] }, takeMasked),
  defineMethod(
    { name: 'toTypedArray', args: ['this'] },
    (self: unknown) => copyOf(toView(self, 'this')).data,
  ),
  defineMethod({ name: 'copy', args: ['this'], options: ['order'] }, (self: unknown, { order }: Options) => {
    const a = toView(self, 'this');
    return wrap(copyOf(a, a.dtype, keepsFortran(order, a, 'C')));
  }),
  defineMethod(
    { name: 'flatten', args: ['this'], options: ['order'] },
    (self: unknown, { order }: Options) => {
      const a = toView(self, 'this');
      return wrap(flatRun(copyOf(inOrder(a, order))));
    },
  ),
  defineMethod(
    { name: 'astype', args: ['this', 'dtype'], options: ['order', 'casting', 'copy'] },
    (self: unknown, name: unknown, options: Options) => {
      const a = toView(self, 'this');
      const dtype = toDType(name);
      checkCast(a.dtype, dtype, toCasting(options.casting, 'unsafe'), 'dtype');
      const fortran = keepsFortran(options.order, a, 'K');
      return !toFlag(options.copy, 'copy', true) && dtype === a.dtype && options.order === undefined
        ? self
        : wrap(copyOf(a, dtype, fortran));
    },
  ),
];

for (const method of [...shared.map(methodOf), ...own]) {
  Object.defineProperty(NDArray.prototype, method.name, {
    value: method,
    writable: true,
    configurable: true,
  });
}

// With no export, the bundler would take this for CommonJS, and wrap all that it imports to match.
export {};
