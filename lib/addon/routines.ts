// The addon's routines, whose messages are just their arguments. native/binding/arguments.h reads them.

import type { RoutineName } from '../../types/addon.js';
import { View } from '../view/view.js';
import { addon } from './binary.js';
import { begin, put, putArray, putAxes, sendWith } from './message.js';

/** A list of numbers is a set of axes. */
type Argument = number | boolean | View | undefined | readonly number[];

export function runRoutine(name: RoutineName, ...args: Argument[]): number {
  begin();
  const storages = [];
  for (const argument of args) {
    if (typeof argument === 'number' || typeof argument === 'boolean') put(Number(argument));
    else if (argument === undefined || argument instanceof View) storages.push(putArray(argument));
    else putAxes(argument);
  }
  return sendWith(addon[name], storages);
}
