// Which folds a chunked array can run, from their descriptors.

import { ValueError } from '../base/errors.js';
import { folds, foldsValues } from '../dispatch/definitions.js';
import type { Fold } from '../folds/descriptor.js';

export function foldNamed(name: string): Fold {
  const fold = folds().get(name)?.fold;
  if (fold) return fold;
  throw new ValueError(`a task names an unknown operation: ${JSON.stringify(name)}`);
}

/** Whether each chunk's result is a part of the whole's, as it is for a window. */
export function takesWindows(name: string): boolean {
  const definition = folds().get(name);
  return definition !== undefined && foldsValues(definition);
}

/** Whether the results or the states of chunks can be joined. */
export function isJoinable(name: string): boolean {
  return takesWindows(name) && (foldNamed(name).joinedBy ?? foldNamed(name).kernel) !== undefined;
}

export function isQuantile(name: string): boolean {
  return folds().get(name)?.fold.gives === 'quantile';
}

/** The fold's options, less those that need an array in memory. */
export function optionsOf(name: string, isGrouped: boolean): string[] {
  const unsupported = [
    'out',
    'where',
    'mean',
    'weights',
    'overflow',
    'precision',
    ...(isGrouped ? ['initial'] : []),
  ];
  return (folds().get(name)?.options ?? []).filter((option) => !unsupported.includes(option));
}

/** The options that are the fold's own, such as `ddof`, in a form that survives JSON. */
export function ownOptions(options: Readonly<Record<string, unknown>>): Record<string, number | boolean> {
  const common = ['axis', 'keepdims', 'dtype', 'initial', 'by', 'window'];
  return Object.fromEntries(
    Object.entries(options).flatMap(([name, value]) =>
      value === undefined || common.includes(name)
        ? []
        : [[name, typeof value === 'boolean' ? value : Number(value)]],
    ),
  );
}
