// The files that a list or a folder stands for.

import { checkInterrupt } from '../../addon/interrupt.js';
import { toText, type Options } from '../../args/options.js';
import { attribute, ValueError } from '../../base/errors.js';
import { toPath } from '../io/paths.js';
import { contentsOf } from '../io/readers.js';
import { namesIn, stat, type Steps } from '../io/steps.js';

export interface ListedFile {
  /** Its path, or its contents. */
  readonly source: string | Uint8Array;
  /** Where it is on this machine, if that differs from its path. */
  readonly location?: string;
  /** For messages. */
  readonly name: string;
  /** Infinity for a pipe. */
  readonly size: number;
}

/** These keep files that are no longer part of their table, which only their own logs tell. */
const TABLE_LOGS = new Map(Object.entries({ _delta_log: 'Delta Lake', '.hoodie': 'Hudi' }));

/** As Hive and Spark do, which put their own notes and unfinished work under such names. */
function isPassedOver(name: string): boolean {
  return /^\.|^_[^=]*$|\.crc$|_\$folder\$$/.test(name);
}

function* addFolder(files: ListedFile[], folder: string, around: readonly string[]): Steps {
  for (const name of yield* namesIn(folder)) {
    if (TABLE_LOGS.has(name))
      throw new ValueError(
        `${folder} is a ${TABLE_LOGS.get(name) ?? ''} table, which keeps files that it has replaced; give a list of its current files`,
      );
    if (isPassedOver(name)) continue;
    checkInterrupt();
    const path = `${folder.replace(/\/$/, '')}/${name}`;
    const found = yield* stat(path);
    const identity = `${found.dev} ${found.ino}`;
    if (found.isFile()) files.push({ source: path, name: path, size: found.size });
    if (!found.isDirectory()) continue;
    if (found.ino !== 0 && around.includes(identity))
      throw new ValueError(`${path} is a link to a folder that it is in`);
    yield* addFolder(files, path, [...around, identity]);
  }
}

function* filesAt(path: string): Steps<ListedFile[]> {
  const found = yield* stat(path);
  if (!found.isDirectory())
    return [{ source: path, name: path, size: found.isFile() ? found.size : Infinity }];
  const files: ListedFile[] = [];
  yield* addFolder(files, path, [`${found.dev} ${found.ino}`]);
  if (files.length === 0)
    throw attribute(
      new ValueError('the folder has no files, but for any hidden ones and marks such as _SUCCESS'),
      path,
    );
  return files.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function* isFolder(path: string | undefined): Steps<boolean> {
  try {
    return path !== undefined && (yield* stat(path)).isDirectory();
  } catch {
    // Opening it will give the error.
    return false;
  }
}

export function* listFiles(source: unknown, { fileColumn }: Options): Steps<ListedFile[]> {
  if (fileColumn !== undefined) toText(fileColumn, 'fileColumn');
  const items: unknown[] = Array.isArray(source) ? Array.from(source) : [source];
  if (items.length === 0) throw new ValueError('file: the list has no files');
  const files: ListedFile[][] = [];
  for (const [place, item] of items.entries()) {
    const contents = contentsOf(item);
    files.push(
      contents
        ? [{ source: contents, name: `file ${place + 1} of the list`, size: contents.length }]
        : yield* filesAt(toPath(item, ', or a Buffer of its contents')),
    );
  }
  return files.flat();
}
