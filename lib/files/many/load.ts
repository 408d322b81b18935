// Several files as one table, in memory.

import { isDeepStrictEqual } from 'node:util';
import type { Options } from '../../args/options.js';
import { attribute, ValueError } from '../../base/errors.js';
import type { FoundTable } from '../columns/found.js';
import type { Task } from '../columns/one-file.js';
import { readNow, type OnProgress } from '../columns/read-now.js';
import type { TableSettings } from '../text/settings.js';
import { joinParts } from './joining.js';
import type { ListedFile } from './listing.js';
import { columnOf, markOf, Plan, readInTurn, type JointColumn, type Piece } from './plan.js';
import { SmallFiles } from './small-files.js';
import { ClashError } from './widening.js';

/** The options that all the files share. Those for delimited text do not touch the others. */
function jointLayout(pieces: readonly Piece[]): FoundTable['layout'] {
  const filled = pieces.filter(({ table }) => table.columns.length > 0);
  const [first, ...others] = filled.filter(({ table }) => table.format === 'csv') as (Piece | undefined)[];
  const layout = first?.table.layout ?? {};
  for (const { table, files } of others as Piece[]) {
    const names = Object.keys({ ...layout, ...table.layout }) as (keyof typeof layout)[];
    const odd = names.find((name) => !isDeepStrictEqual(layout[name], table.layout?.[name]));
    if (odd)
      throw new ValueError(
        `${first?.files[0].name ?? ''} and ${files[0].name} differ in ${odd}; give that option, or sniff each alone`,
      );
  }
  const isMixed = filled.some(({ table }) => table.format !== filled[0].table.format);
  return (first ?? (isMixed ? undefined : filled.at(0)))?.table.layout;
}

function lacksTexts({ table }: Piece, columns: readonly JointColumn[]): boolean {
  const isOther = ({ name, type }: JointColumn): boolean =>
    type === 'text' && (columnOf(table, name)?.spec ?? { type }).type !== type;
  return table.rows > 0 && columns.some(isOther);
}

export function readMany(
  files: readonly ListedFile[],
  options: Options,
  { settings: given, keepsValues }: Task,
  onProgress?: OnProgress,
): FoundTable {
  const plan = new Plan(files, options, given);
  const bytes = files.reduce((total, { size }) => total + size, 0);
  let bytesRead = 0;
  const read = (file: ListedFile, settings: TableSettings, keeps = keepsValues): FoundTable => {
    try {
      const table = readNow(file.source, options, { settings, keepsValues: keeps }, (share) =>
        onProgress?.(Math.min(1, (bytesRead + share * file.size) / bytes || 0)),
      );
      bytesRead += file.size;
      return table;
    } catch (error) {
      throw typeof file.source === 'string' ? error : attribute(error, file.name);
    }
  };
  const readAll = (small?: SmallFiles): Piece[] => {
    const turns = readInTurn(files, plan.settings, (first) => {
      const piece = small?.read(first);
      for (const { size } of piece?.files ?? []) bytesRead += size;
      return piece;
    });
    for (let next = turns.next(); ;) {
      if (next.done) return next.value;
      let table;
      try {
        table = read(...next.value);
      } catch (error) {
        next = turns.throw(error);
        continue;
      }
      next = turns.next(table);
    }
  };
  const namesOfFirst = (): string[] => {
    try {
      const all = { ...plan.settings, usecols: undefined, specs: undefined, maxRows: 100 };
      return read(files[0], all, false).columns.map(({ name }) => name);
    } catch {
      return [];
    }
  };

  let pieces = readAll(keepsValues ? new SmallFiles(files, options, plan) : undefined);
  let columns: JointColumn[];
  try {
    columns = plan.columnsOf(pieces, namesOfFirst);
  } catch (error) {
    // Only files that were read apart can be named.
    if (!(error instanceof ClashError) || pieces.every((piece) => piece.files.length === 1)) throw error;
    columns = plan.columnsOf((pieces = readAll()));
  }
  const rows = pieces.reduce((total, { table }) => total + table.rows, 0);
  const { format } = pieces[0].table;
  if (!keepsValues) return { format, rows, columns, mark: markOf(pieces), layout: jointLayout(pieces) };

  const named = new Map(columns.map((column) => [column.name, column]));
  const final = pieces.flatMap((piece): Omit<Piece, 'settings'>[] => {
    if (!lacksTexts(piece, columns)) return [piece];
    return piece.files.map((file, i) => {
      const table = read(file, plan.presetsFor(piece, named));
      if (table.rows === piece.counts[i]) return { files: [file], counts: [table.rows], table };
      throw attribute(new ValueError('the file has changed while it was read'), file.name);
    });
  });
  const join = (column: JointColumn): JointColumn => {
    const parts = final.flatMap((piece) => plan.partsOf(column, piece));
    return { ...column, values: joinParts(parts, column, given.fillValue) };
  };
  return { format, rows, columns: columns.map(join) };
}
