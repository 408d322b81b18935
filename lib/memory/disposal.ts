// `dispose()`: giving a result's memory back at once, by taking its storage from every view.
import type { TypedArray } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import { expected, typeError } from '../base/errors.js';
import { beforeWrite } from '../view/deferring.js';
import { OBJECT, type Storage } from '../view/dtypes.js';
import { OWN_STORAGE } from '../view/memory.js';
import type { View } from '../view/view.js';
import { countDisposed } from './collecting.js';
import { slabs } from './slabs.js';

/** Marks the storage of a disposed array, to tell it from one whose buffer was transferred. */
const DISPOSED = Symbol('disposed');

/** For each dtype, what stands in for the storage of a result that never had its own. */
const disposedStorages: (Storage | undefined)[] = [];

function emptied(storage: Storage): Storage {
  addon.detach((storage as TypedArray).buffer as ArrayBuffer);
  return Object.assign(storage, { [DISPOSED]: true });
}

/** Does nothing to memory that the user supplied, or that is already gone. */
export function dispose({ memory, dtype }: View): void {
  if (!memory.ours || dtype === OBJECT) return;
  beforeWrite();
  if (memory.slab === OWN_STORAGE) {
    if (memory.storage.length === 0) return;
    countDisposed((memory.storage as TypedArray).buffer as ArrayBuffer);
    emptied(memory.storage);
  } else if (memory.length > 0) {
    slabs.shorten(memory, dtype, 0);
    memory.moveTo((disposedStorages[dtype.code] ??= emptied(new dtype.storage(1))));
  }
}

export function goneError(data: object, argument: string): TypeError {
  const cause =
    DISPOSED in data ? 'one that has been disposed of' : 'one whose buffer was detached or shrunk';
  return typeError(expected(argument, 'an array that still has its memory', cause));
}

export function checkAttached(view: View, argument: string): View {
  if (!view.hasMemory()) throw goneError(view.data, argument);
  return view;
}
