// The columns that come from a file's path: one for each folder named key=value, and the path itself.

import { keyOfNumberedTexts } from '../../compute/keys/text-keys.js';
import { allocateZeros } from '../../memory/allocate.js';
import { INT32 } from '../../view/dtypes.js';
import { sliceAxis } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import { attribute, describe, ValueError } from '../../base/errors.js';
import type { ColumnValues } from '../columns/casting.js';
import type { FoundColumn } from '../columns/found.js';
import { readFile } from '../columns/one-file.js';
import { readFromBytes } from '../io/readers.js';
import type { ColumnSpec, TableSettings } from '../text/settings.js';
import type { ListedFile } from './listing.js';

const NULL_MARK = '__HIVE_DEFAULT_PARTITION__';
/** Those that JSON reads as they are written, so that 007 and 1.10 stay text. */
const LITERAL = /^(?:true|false|0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.(?:\d*[1-9]|0))$/;

/** Hive writes a % and two digits for each byte that a path should not have. */
function unescaped(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString('latin1');
    }
  });
}

function partitionsOf({ source }: ListedFile): [key: string, value: string | null][] {
  const folders =
    typeof source === 'string' ? source.split(process.platform === 'win32' ? /[\\/]/ : '/') : [];
  return folders.slice(0, -1).flatMap((folder) => {
    const [sign, value] = [folder.indexOf('='), folder.slice(folder.indexOf('=') + 1)];
    return sign < 1
      ? []
      : [[unescaped(folder.slice(0, sign)), value === NULL_MARK ? null : unescaped(value)]];
  });
}

/** A column with one value for each file. */
export class PathColumn {
  readonly found: FoundColumn;
  private readonly rows: ReadonlyMap<ListedFile, number>;

  constructor(
    name: string,
    private readonly texts: ReadonlyMap<ListedFile, string | null>,
    spec: ColumnSpec,
    settings: TableSettings,
  ) {
    const all = [...texts.values()];
    this.rows = new Map([...texts.keys()].map((file, row) => [file, row]));
    const known = all.filter((text) => text !== null);
    const areLiterals =
      spec.type !== 'text' &&
      known.every((text) => LITERAL.test(text)) &&
      new Set(known.map((text) => /\d/.test(text))).size === 1;
    // The reader of JSON gives them the types and the rules that any other value has.
    const lines = Buffer.from(
      all.map((text) => `{${JSON.stringify(name)}:${areLiterals ? text : JSON.stringify(text)}}\n`).join(''),
    );
    const own = {
      ...settings,
      usecols: [name],
      specs: [spec],
      maxRows: Infinity,
      encoding: undefined,
      missing: [],
    };
    try {
      const reading = readFile('ndjson', lines.length, { settings: own, keepsValues: true });
      this.found = { ...readFromBytes(lines, reading).columns[0], isTyped: false };
    } catch (error) {
      const { message } = error as Error;
      const [start, line = '1'] = /^line (\d+), field/.exec(message) ?? [''];
      if (start) (error as Error).message = message.replace(start, 'the folders named by');
      throw attribute(error, [...texts.keys()][Number(line) - 1].name);
    }
  }

  has(file: ListedFile): boolean {
    return this.texts.has(file);
  }

  /** As one row. */
  valueOf(file: ListedFile, asText: boolean): ColumnValues {
    const { values } = this.found;
    if (values instanceof View && !asText) return sliceAxis(values, 0, this.rows.get(file) ?? 0, 1);
    return keyOfNumberedTexts(allocateZeros([1], INT32), [this.texts.get(file) ?? null]);
  }
}

/** Those that are wanted, by name. */
export function pathColumnsOf(
  files: readonly ListedFile[],
  fileColumn: string | undefined,
  settings: TableSettings,
): Map<string, PathColumn> {
  const { usecols, specs } = settings;
  const texts = new Map<string, Map<ListedFile, string | null>>();
  const set = (key: string, file: ListedFile, value: string | null): unknown =>
    texts.set(key, (texts.get(key) ?? new Map<ListedFile, string | null>()).set(file, value));
  for (const file of files)
    for (const [key, value] of partitionsOf(file)) if (usecols?.includes(key) ?? true) set(key, file, value);
  if (fileColumn !== undefined && texts.has(fileColumn)) throw takenName(fileColumn);
  if (fileColumn !== undefined)
    for (const file of files) set(fileColumn, file, typeof file.source === 'string' ? file.source : null);
  return new Map(
    Array.from(texts, ([name, own]) => {
      const spec = name === fileColumn ? { type: 'text' as const } : specs?.[usecols?.indexOf(name) ?? -1];
      return [name, new PathColumn(name, own, spec ?? { type: undefined }, settings)];
    }),
  );
}

export function takenName(fileColumn: string): ValueError {
  return new ValueError(
    `fileColumn: the table has a column named ${describe(fileColumn)}; choose another name`,
  );
}
