// The keys that have been seen so far, as a Categorical with one row for each, ascending.

import * as np from '../index.js';

import { describe, expected } from '../base/errors.js';

/** Numbers and times as a .npy file in base64, and texts as a list. */
type ColumnJson = string | readonly (string | null)[];
export type KeysJson = ColumnJson | Readonly<Record<string, ColumnJson>>;

export function oneRowEach(key: np.Categorical): np.Categorical {
  return np.categorical(key.categories as np.KeyInput);
}

/** The rows of both, over the categories of both. */
export function joinKeys(first: np.Categorical | undefined, second: np.Categorical): np.Categorical {
  return np.categorical(first ? np.concatenate([first, second]) : second);
}

/** All the keys, and where among them each of the known and of the fresh ones is. */
export function mergeKeys(
  known: np.Categorical | undefined,
  fresh: np.Categorical,
): [all: np.Categorical, ofKnown: np.NDArray<'int32'>, ofFresh: np.NDArray<'int32'>] {
  const both = joinKeys(known, fresh);
  const count = known?.size ?? 0;
  const all = known && both.counts.size === count ? known : oneRowEach(both);
  return [all, both.codes.slice(`:${count}`), both.codes.slice(`${count}:`)];
}

/** A batch's key, with only the categories that it uses. */
export function toBatchKey(by: unknown, rows: number): np.Categorical {
  const key = np.categorical(by as np.KeyInput);
  if (key.size === rows) return key;
  throw new np.ValueError(expected('by', `${rows} values, one for each row of the batch`, String(key.size)));
}

export function checkKeyed(argument: string, isKeyed: boolean, wasKeyed: boolean): void {
  if (isKeyed !== wasKeyed)
    throw new np.ValueError(
      expected(
        argument,
        wasKeyed ? 'rows with a key, as before' : 'rows with no key, as before',
        isKeyed ? 'a key' : 'none',
      ),
    );
}

export function arrayToJSON(array: np.NDArray): string {
  return np.save(null, array).toString('base64');
}

export function arrayFromJSON(saved: unknown): np.NDArray {
  if (typeof saved === 'string') return np.load(Buffer.from(saved, 'base64'), { format: 'npy' });
  throw new np.ValueError(expected('json', 'what toJSON gave', describe(saved)));
}

export function keysToJSON({ categories }: np.Categorical): KeysJson {
  const column = (values: np.NDArray): ColumnJson =>
    values.dtype === 'object' ? (values.tolist() as string[]) : arrayToJSON(values);
  if (categories instanceof np.NDArray) return column(categories);
  return Object.fromEntries(
    Object.entries(categories as Record<string, np.NDArray>).map(([name, values]) => [name, column(values)]),
  );
}

export function keysFromJSON(saved: unknown): np.Categorical {
  const column = (values: unknown): unknown => (Array.isArray(values) ? values : arrayFromJSON(values));
  const isRecord = typeof saved === 'object' && saved !== null && !Array.isArray(saved);
  return np.categorical(
    (isRecord
      ? Object.fromEntries(Object.entries(saved).map(([name, values]) => [name, column(values)]))
      : column(saved)) as np.KeyInput,
  );
}
