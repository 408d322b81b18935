// The functions that `overridable` has made.

import type { ArrayFunction } from '../../types/protocol.js';

/** Weak, so that making overridable functions in a loop leaks nothing. */
const made = new Set<WeakRef<ArrayFunction>>();

const collected = new FinalizationRegistry<WeakRef<ArrayFunction>>((reference) => made.delete(reference));

export function addThirdParty(func: ArrayFunction): void {
  const reference = new WeakRef(func);
  made.add(reference);
  collected.register(func, reference);
}

export function thirdPartyFunctions(): ArrayFunction[] {
  return [...made].flatMap((reference) => reference.deref() ?? []);
}
