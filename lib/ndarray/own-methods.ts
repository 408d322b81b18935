// The methods of NDArray that are no public function.

import { toTarget } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { checkCast, toCasting, toDType, toFlag, type Options } from '../args/options.js';
import { assignValues } from '../compute/fill.js';
import { inOrder, keepsFortran } from '../compute/shapes.js';
import { takeMasked } from '../compute/take.js';
import { defineMethod, type Method } from '../dispatch/define.js';
import { copyOf, flatRun } from '../memory/copying.js';

function overwriting(name: string, argument: string): Method {
  return defineMethod({ name, args: ['this', argument] }, (self: unknown, values: unknown) => {
    assignValues(toTarget(self, 'this'), values, argument);
    return self;
  });
}

export const ownMethods = {
  assign: overwriting('assign', 'values'),
  fill: overwriting('fill', 'value'),
  mask: defineMethod({ name: 'mask', args: ['this', 'mask'] }, takeMasked),
  toTypedArray: defineMethod(
    { name: 'toTypedArray', args: ['this'] },
    (self: unknown) => copyOf(toView(self, 'this')).data,
  ),
  copy: defineMethod(
    { name: 'copy', args: ['this'], options: ['order'] },
    (self: unknown, { order }: Options) => {
      const a = toView(self, 'this');
      return wrap(copyOf(a, a.dtype, keepsFortran(order, a, 'C')));
    },
  ),
  flatten: defineMethod(
    { name: 'flatten', args: ['this'], options: ['order'] },
    (self: unknown, { order }: Options) => {
      const a = toView(self, 'this');
      return wrap(flatRun(copyOf(inOrder(a, order))));
    },
  ),
  astype: defineMethod(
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
};
