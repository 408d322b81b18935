// Functions from one array to the same elements in another arrangement.

import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { define } from '../dispatch/define.js';
import type { Definition } from '../dispatch/definitions.js';
import type { View } from '../view/view.js';

export function defineShaping<Signature>(
  own: Omit<Definition, 'relevant'>,
  rearrange: (a: View, ...rest: never[]) => View,
): Signature {
  return define<Signature>({ ...own, relevant: ['a'] }, (a: unknown, ...rest: never[]) =>
    wrap(rearrange(toView(a, 'a'), ...rest)),
  );
}
