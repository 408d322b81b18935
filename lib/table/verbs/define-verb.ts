import { outsideFusion } from '../../compute/elementwise/deferred.js';
import { defineUndispatched, type Implementation } from '../../dispatch/define.js';
import type { CallForm } from '../../dispatch/definitions.js';

/** A verb may be called within `derive`, and its own steps are not to be put off there. */
export function defineVerb<Signature>(form: CallForm, work: Implementation): Signature {
  return defineUndispatched(form, (...args) => outsideFusion(() => work(...args)));
}
