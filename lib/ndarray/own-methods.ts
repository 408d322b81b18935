// The methods of NDArray that are no public function.

import { toTarget, viewOfArray } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { checkCast, toCasting, toDType, toFlag, type Options } from '../args/options.js';
import { deferCheckedCast, defers, mapOrDefer } from '../compute/elementwise/deferred.js';
import { assignValues } from '../compute/indexing/fill.js';
import { scatterInto, toIndexArrays } from '../compute/indexing/scatter.js';
import { inOrder, keepsFortran } from '../compute/indexing/shapes.js';
import { takeMasked } from '../compute/indexing/take.js';
import { defineMethod, type Method } from '../dispatch/define.js';
import { asDType, copyOf, flatRun } from '../memory/copying.js';
import { canBeInvalid } from '../memory/invalid-casts.js';
import { setWhere } from '../memory/mapping.js';
import { BOOL, Kind, OBJECT } from '../view/dtypes.js';
import { sameShape } from '../view/view.js';

function overwriting(name: string, argument: string): Method {
  return defineMethod({ name, args: ['this', argument] }, (self: unknown, values: unknown) => {
    assignValues(toTarget(self, 'this'), values, argument);
    return self;
  });
}

export const ownMethods = {
  assign: overwriting('assign', 'values'),
  fill: overwriting('fill', 'value'),
  assignAt: defineMethod(
    { name: 'assignAt', args: ['this', 'index', 'values'] },
    (self: unknown, index: unknown, given: unknown) => {
      const target = toTarget(self, 'this');
      const values = asDType(toView(given, 'values', target.dtype), target.dtype);
      const mask = viewOfArray(index, 'index');
      // One value through a whole mask needs no positions.
      if (
        mask?.dtype === BOOL &&
        sameShape(mask.shape, target.shape) &&
        values.shape.length === 0 &&
        target.dtype !== OBJECT
      )
        setWhere(target, mask, values);
      else scatterInto(target, toIndexArrays(target, index, 'index'), values);
      return self;
    },
  ),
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
      if (!toFlag(options.copy, 'copy', true) && dtype === a.dtype && options.order === undefined)
        return self;
      if (defers(a.shape) && canBeInvalid(a.dtype, dtype)) return wrap(deferCheckedCast(a, dtype, fortran));
      const canDefer =
        defers(a.shape) && dtype !== a.dtype && dtype.kind < Kind.Object && a.dtype.kind < Kind.Object;
      return wrap(
        canDefer ? mapOrDefer('copy', a.dtype, dtype, a.shape, fortran, [a]) : copyOf(a, dtype, fortran),
      );
    },
  ),
};
