// A long array of a few JS values, held as int32 codes until someone reads an element. A JS array of them takes twice
// the memory, all of it on the heap, where every full collection has to visit it.

import { INT32, OBJECT, type Storage } from '../view/dtypes.js';
import { memoryOf, OWN_STORAGE, type Coding, type Memory } from '../view/memory.js';
import { View } from '../view/view.js';
import { allocate } from './allocate.js';

/** A shorter array is made at once. */
const LEAST_CODED = 2 ** 14;

function listed({ codes: memory, values }: Coding): Storage {
  const codes = memory.own() as Int32Array;
  const list = allocate([codes.length], OBJECT).data;
  for (let i = 0; i < codes.length; i++) list[i] = values[codes[i]];
  return list;
}

class CodedMemory implements Memory {
  readonly base = 0;
  readonly slab = OWN_STORAGE;
  readonly length = 0;
  readonly ours = true;
  readonly pending = undefined;
  exposed = false;
  private list: Storage = [];

  constructor(public coding: Coding | undefined) {}

  get storage(): Storage {
    if (this.coding) this.moveTo(listed(this.coding));
    return this.list;
  }
  get [Symbol.toStringTag](): string {
    this.own();
    return 'Object';
  }
  own(): Storage {
    return this.storage;
  }
  expose(): Storage {
    this.exposed = true;
    return this.storage;
  }
  moveTo(storage: Storage): void {
    this.list = storage;
    this.coding = undefined;
  }
}

/** The value of each code. `codes` is a new int32 array in C order, and nothing else may change either. */
export function decoded(codes: View, values: readonly unknown[]): View {
  const coding = { codes: codes.memory, values };
  const memory = codes.size < LEAST_CODED ? memoryOf(listed(coding), true) : new CodedMemory(coding);
  return new View(memory, OBJECT, codes.shape, codes.strides, 0, true);
}

/** Undefined unless the array is still held as codes. */
export function codingOf({ memory, shape, strides, offset }: View): [View, readonly unknown[]] | undefined {
  const { coding } = memory;
  return coding && [new View(coding.codes, INT32, shape, strides, offset, false), coding.values];
}
