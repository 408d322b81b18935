// The addon's routines, whose messages are just their arguments. native/binding/arguments.h reads them.

import type { RoutineName } from '../../types/addon.js';
import type { TypedArray } from '../../types/dtypes.js';
import { View } from '../view/view.js';
import { addon } from './binary.js';
import { begin, put, putArray, putAxes, sendWith } from './message.js';

/** A list of numbers is a set of axes. */
export type Argument = number | boolean | View | undefined | readonly number[];

/** Gives the typed arrays that have to go with the message. */
export function putArguments(args: readonly Argument[]): (TypedArray | undefined)[] {
  const storages = [];
  for (const argument of args) {
    if (typeof argument === 'number' || typeof argument === 'boolean') put(Number(argument));
    else if (argument === undefined || argument instanceof View) storages.push(putArray(argument));
    else putAxes(argument);
  }
  return storages;
}

export function runRoutine(name: RoutineName, ...args: Argument[]): number {
  begin();
  return sendWith(addon[name], putArguments(args));
}
