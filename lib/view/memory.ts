import type { DTypeInfo, Storage } from './dtypes.js';
import type { TextList } from './texts.js';

/** `slab` of memory that is a whole typed array, or a plain one. */
export const OWN_STORAGE = 0;

/** Elements as positions in a list of values. With no list, they are int32 in a shorter dtype. */
export interface Coding {
  readonly codes: Memory;
  readonly dtype: DTypeInfo;
  readonly values: readonly unknown[] | TextList | undefined;
  /** Whether the codes are 0, 1, 2 and so on. */
  readonly isInOrder?: boolean;
}

/**
 * Where an array's elements are, shared by all its views. A small result starts as a part of a slab, and
 * moves to storage of its own when someone asks for that.
 */
export class Memory {
  /** Whether code outside ndfold can reach it. */
  exposed: boolean;

  constructor(
    public storage: Storage,
    /** Where this memory starts in `storage`. */
    public base: number,
    /** The addon's number for the slab, or OWN_STORAGE. */
    public slab: number,
    /** Its elements, while it is a part of a slab. */
    public length: number,
    /** Whether ndfold allocated it, and so may dispose of it. */
    readonly ours: boolean,
  ) {
    this.exposed = !ours;
  }

  /** Set only in what stands in for the memory of a result that has been put off. */
  get pending(): object | undefined {
    return undefined;
  }

  /** Set only while the elements are held as codes: see lib/memory/coded.ts. */
  get coding(): Coding | undefined {
    return undefined;
  }

  expose(): Storage {
    this.exposed = true;
    return this.own();
  }

  /** Storage that holds this memory and nothing else, and that its arrays use from now on. */
  own(): Storage {
    if (this.slab !== OWN_STORAGE)
      this.moveTo((this.storage as Uint8Array).slice(this.base, this.base + this.length));
    return this.storage;
  }

  moveTo(storage: Storage): void {
    this.storage = storage;
    this.base = this.slab = this.length = OWN_STORAGE;
  }

  /** Deep comparisons, such as `assert.deepStrictEqual`, read this first. They must not see a whole slab. */
  get [Symbol.toStringTag](): string {
    this.own();
    return 'Object';
  }
}

export function memoryOf(storage: Storage, ours = false): Memory {
  return new Memory(storage, 0, OWN_STORAGE, 0, ours);
}
