// What a worker is asked to fold, and what it leaves for the caller. Both survive JSON.

import type { AggregatorJson } from '../../../types/table.js';
import { namedItems, type Options } from '../../args/options.js';
import type { Share } from '../../files/many/shares.js';

/** Raised whenever a task's meaning changes, so that an older worker refuses it. */
export const TABLE_TASK = 'table 1';

export interface TaskFile {
  /** An executor changes each field of this name to suit the worker's machine. */
  readonly path: string;
  /** The path as the caller gave it, for messages and for the columns that come from it. */
  readonly name: string;
  readonly size: number;
  readonly share?: Share | undefined;
}

/** Writes the same file however often it runs, so it is safe to retry. */
export interface TableTask {
  readonly format: typeof TABLE_TASK;
  readonly files: readonly TaskFile[];
  readonly isMany: boolean;
  /** As JSON, since users' names must not be taken for paths. */
  readonly spec: string;
  readonly options: string;
  /** The folder, and the number of the file in it. */
  readonly output: { readonly path: string; readonly number: number };
}

export type Outcome =
  | { readonly error: { readonly name: string; readonly message: string } }
  | {
      readonly rows: number;
      /** The name of each column's type. */
      readonly types: readonly string[];
      /** For a share of lines: each column's sum and its last number, which show a row of totals. */
      readonly sums: readonly (readonly [sum: number | null, last: number | null])[];
    };

export interface Output {
  readonly outcome: Outcome;
  readonly state?: AggregatorJson;
}

export function outputPaths(folder: string, number: number): Record<keyof Output, string> {
  return { outcome: `${folder}/${number}.outcome.json`, state: `${folder}/${number}.state.json` };
}

export function optionsToJSON({ columns, ...others }: Options): string {
  const named = Array.isArray(columns) ? undefined : namedItems(columns);
  const entries = Object.entries(others)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      ['number', 'bigint'].includes(typeof value) ? [name, String(value), typeof value] : [name, value],
    );
  return JSON.stringify({ entries, named, listed: named ? undefined : columns });
}

export function optionsFromJSON(text: string): Options {
  const { entries, named, listed } = JSON.parse(text) as {
    entries: [name: string, value: unknown, type?: string][];
    named?: [string, unknown][];
    listed?: string[];
  };
  const values = entries.map(
    ([name, value, type]) =>
      [name, type ? (type === 'bigint' ? BigInt : Number)(value as string) : value] as const,
  );
  return { ...Object.fromEntries(values), columns: named ? new Map(named) : listed };
}
