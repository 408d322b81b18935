// The states of random generators. The addon tells the two kinds apart by their length.

import { addon } from '../../addon/binary.js';
import * as engine from '../../addon/engine.js';
import { allocateZeros } from '../../memory/allocate.js';
import { UINT32 } from '../../view/dtypes.js';
import { viewOfStorage, type View } from '../../view/view.js';

/** NumPy's legacy generator. Each thread of the process has its own, seeded from the system on first use. */
let shared: View | undefined;

export function reseed(key: View, isKeyList: boolean): View {
  shared = allocateZeros([addon.twisterWords], UINT32);
  engine.seedRandom(Number(isKeyList), shared, key);
  return shared;
}

export function systemEntropy(): Uint32Array {
  return crypto.getRandomValues(new Uint32Array(8));
}

export function sharedState(): View {
  return shared ?? reseed(viewOfStorage(systemEntropy(), UINT32), true);
}

/** The next use seeds it from the system. */
export function forgetSeed(): void {
  shared = undefined;
}

export function isLegacy(state: View): boolean {
  return state.size === addon.twisterWords;
}

/** A hash of words whose key moves on with each one. The constants below are those of NumPy's SeedSequence. */
function hasher(firstKey: number, multiplier: number): (word: number) => number {
  let key = firstKey;
  return (word) => {
    const keyed = word ^ key;
    key = Math.imul(key, multiplier);
    const product = Math.imul(keyed, key);
    return product ^ (product >>> 16);
  };
}

const POOL_WORDS = 4;

/** A PCG64 state. Every word of the seed reaches every word of it, so close seeds give unrelated streams. */
export function pcgState(seed: ArrayLike<number>): View {
  const hashIn = hasher(0x43b0d7e5, 0x931e8875);
  const pool = Array.from({ length: POOL_WORDS }, (_, i) => hashIn(i < seed.length ? seed[i] : 0));
  for (let from = 0; from < Math.max(POOL_WORDS, seed.length); from++) {
    for (let to = 0; to < POOL_WORDS; to++) {
      if (to === from) continue;
      const word = hashIn(from < POOL_WORDS ? pool[from] : seed[from]);
      const mixed = Math.imul(0xca01f9dd, pool[to]) - Math.imul(0x4973f715, word);
      pool[to] = mixed ^ (mixed >>> 16);
    }
  }
  const hashOut = hasher(0x8b51f9dd, 0x58f38ded);
  const key = Uint32Array.from({ length: 8 }, (_, i) => hashOut(pool[i % POOL_WORDS]));
  const state = allocateZeros([addon.pcgWords], UINT32);
  engine.seedRandom(0, state, viewOfStorage(key, UINT32));
  return state;
}
