// What reading one file has found, in the same terms for every format.

import type { Description, TableFormat } from '../../../types/files.js';
import type { ColumnSpec, ColumnType, Mark } from '../text/settings.js';
import type { ColumnValues } from './casting.js';

/** What a column's values are in the file, whatever type they have needed: whole numbers may have become text. */
export type Content = 'whole' | 'real' | 'bool' | 'time' | 'text';

export interface FoundColumn {
  readonly name: string;
  /** What reads it again with no guess. Its type is undefined if it has only gaps. */
  readonly spec: ColumnSpec;
  readonly content: Content | undefined;
  /** Whether the format says what it holds. Otherwise it is text that looks like its content. */
  readonly isTyped: boolean;
  /** Whether it has whole numbers that float64 would round. */
  readonly isLong: boolean;
  /** Whether its dates have shown which of day and month is first. */
  readonly showsOrder?: boolean;
  /** Whether it is text that has both words and numbers or dates. */
  readonly isMixed?: boolean;
  /** Absent if only its type was sought. */
  readonly values?: ColumnValues | undefined;
}

export interface FoundTable {
  readonly format: TableFormat;
  readonly rows: number;
  readonly columns: readonly FoundColumn[];
  /** Of all its columns, wanted or not. Only for one of several files, and not for JSON. */
  readonly allNames?: readonly string[] | undefined;
  /** The decimal mark that delimited text has shown. */
  readonly mark?: Mark | undefined;
  /** The options for its format and its layout, if only its types were sought. */
  readonly layout?: Partial<Description> | undefined;
}

export function contentOf(type: ColumnType): Content | undefined {
  if (typeof type !== 'object') return type;
  if (type.unit) return 'time';
  return type.name === 'bool' ? 'bool' : type.name.startsWith('float') ? 'real' : 'whole';
}

export function withoutValues(table: FoundTable): FoundTable {
  return { ...table, columns: table.columns.map((column) => ({ ...column, values: undefined })) };
}
