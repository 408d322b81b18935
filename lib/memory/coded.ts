// Long arrays that are held as short codes until something needs their elements: the int32 codes of a key with few
// categories, JS values that repeat, and texts that are still bytes. New memory costs more than most folds, and a JS
// array also slows every full collection.

import { keepingMessages } from '../addon/message.js';
import { INT32, OBJECT, UINT16, UINT8, type DTypeInfo, type Storage } from '../view/dtypes.js';
import { memoryOf, OWN_STORAGE, type Coding, type Memory } from '../view/memory.js';
import { TextList } from '../view/texts.js';
import { UNIT_STRIDE, View, viewOfStorage } from '../view/view.js';
import { allocate } from './allocate.js';
import { copyOf } from './copying.js';

/** A shorter array is made at once. */
const LEAST_CODED = 2 ** 16;

function expanded(coding: Coding): Storage {
  const { dtype, values } = coding;
  if (values instanceof TextList && coding.isInOrder) return values.toArray();
  const data = coding.codes.own() as Int32Array;
  // Its storage may be asked for while a message is half written.
  return keepingMessages(() => {
    if (!values) return copyOf(viewOfStorage(data, dtype), INT32).data;
    const list = allocate([data.length], OBJECT).data;
    // Where texts repeat, each should be one string.
    const source = values instanceof TextList && values.length <= 4 * data.length ? values.toArray() : values;
    if (source instanceof TextList) source.checkRoomFor(data.length);
    for (let i = 0; i < data.length; i++) list[i] = source.at(data[i]);
    return list;
  });
}

/** Its codes are made when they are first needed. */
class TextsInOrder implements Coding {
  readonly dtype = INT32;
  readonly isInOrder = true;
  private made: Memory | undefined;

  constructor(readonly values: TextList) {}

  get codes(): Memory {
    if (!this.made) {
      const codes = keepingMessages(() => allocate([this.values.length], INT32));
      const data = codes.data as Int32Array;
      for (let i = 0; i < data.length; i++) data[i] = i;
      this.made = codes.memory;
    }
    return this.made;
  }
}

class CodedMemory implements Memory {
  readonly base = 0;
  readonly slab = OWN_STORAGE;
  readonly length = 0;
  readonly ours = true;
  readonly pending = undefined;
  exposed = false;
  private elements: Storage = [];

  constructor(public coding: Coding | undefined) {}

  get storage(): Storage {
    if (this.coding) this.moveTo(expanded(this.coding));
    return this.elements;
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
    this.elements = storage;
    this.coding = undefined;
  }
}

/** For `size` codes that are less than `range`. */
export function codeDTypeFor(range: number, size: number): DTypeInfo {
  if (size < LEAST_CODED || range > 2 ** 16) return INT32;
  return range > 2 ** 8 ? UINT16 : UINT8;
}

/** The value of each code, or without `values` the codes as int32. `codes` is a new array, and nothing else may change either. */
export function decoded(codes: View, values?: Coding['values']): View {
  if (!values && codes.dtype === INT32) return codes;
  const coding = { codes: codes.memory, dtype: codes.dtype, values };
  const memory = codes.size < LEAST_CODED ? memoryOf(expanded(coding), true) : new CodedMemory(coding);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it stands in for a Memory
  return new View(memory, values ? OBJECT : INT32, codes.shape, codes.strides, 0, true);
}

/** All the texts of a list, in order. */
export function viewOfTexts(texts: TextList): View {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it stands in for a Memory
  return new View(new CodedMemory(new TextsInOrder(texts)), OBJECT, [texts.length], UNIT_STRIDE, 0, true);
}

/** The list that an array's elements come from, while they are still bytes. */
export function textsOf({ memory }: View): TextList | undefined {
  const values = memory.coding?.values;
  return values instanceof TextList ? values : undefined;
}

/** The same, if the array is that whole list in order. */
export function wholeTextsOf(view: View): TextList | undefined {
  const texts = textsOf(view);
  return view.memory.coding?.isInOrder &&
    view.packed &&
    view.shape.length === 1 &&
    view.size === texts?.length
    ? texts
    : undefined;
}

/** The codes that an array is still held as, or else the array itself. */
export function asHeld(view: View): View {
  const { memory, shape, strides, offset } = view;
  const { coding } = memory;
  return coding ? new View(coding.codes, coding.dtype, shape, strides, offset, false) : view;
}
