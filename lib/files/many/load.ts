// Several files as one table, in memory.

import { isDeepStrictEqual } from 'node:util';
import type { Options } from '../../args/options.js';
import { attribute, ValueError } from '../../base/errors.js';
import { withoutValues, type FoundTable } from '../columns/found.js';
import type { Task } from '../columns/one-file.js';
import { readNow } from '../columns/read-now.js';
import { runTurns } from '../io/reading.js';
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

export function lacksTexts({ table }: Pick<Piece, 'table'>, columns: readonly JointColumn[]): boolean {
  const isOther = ({ name, type }: JointColumn): boolean =>
    type === 'text' && (columnOf(table, name)?.spec ?? { type }).type !== type;
  return table.rows > 0 && columns.some(isOther);
}

function readOne({ source, name }: ListedFile, options: Options, task: Task): FoundTable {
  try {
    return readNow(source, options, task);
  } catch (error) {
    throw typeof source === 'string' ? error : attribute(error, name);
  }
}

/** Small files are read together unless their layouts are wanted. */
function readPieces(
  files: readonly ListedFile[],
  options: Options,
  plan: Plan,
  wanted: 'values' | 'types' | 'layouts',
): [Piece[], JointColumn[]] {
  const readAll = (small?: SmallFiles): Piece[] => {
    const turns = readInTurn(files, plan.settings, (first) => {
      const piece = small?.read(first);
      return piece && wanted === 'types' ? { ...piece, table: withoutValues(piece.table) } : piece;
    });
    return runTurns(turns, ([file, settings]) =>
      readOne(file, options, { settings, keepsValues: wanted === 'values' }),
    );
  };
  const namesOfFirst = (): string[] => {
    try {
      const settings = { ...plan.settings, usecols: undefined, specs: undefined, maxRows: 100 };
      return readOne(files[0], options, { settings, keepsValues: false }).columns.map(({ name }) => name);
    } catch {
      return [];
    }
  };
  const pieces = readAll(wanted === 'layouts' ? undefined : new SmallFiles(files, options, plan));
  try {
    return [pieces, plan.columnsOf(pieces, namesOfFirst)];
  } catch (error) {
    // Only files that were read apart can be named.
    if (!(error instanceof ClashError) || pieces.every((piece) => piece.files.length === 1)) throw error;
    const apart = readAll();
    return [apart, plan.columnsOf(apart)];
  }
}

export function surveyMany(
  files: readonly ListedFile[],
  options: Options,
  plan: Plan,
): [Piece[], JointColumn[]] {
  return readPieces(files, options, plan, 'types');
}

export function readMany(
  files: readonly ListedFile[],
  options: Options,
  { settings: given, keepsValues }: Task,
): FoundTable {
  const plan = new Plan(files, options, given);
  const [pieces, columns] = readPieces(files, options, plan, keepsValues ? 'values' : 'layouts');
  const rows = pieces.reduce((total, { table }) => total + table.rows, 0);
  const { format } = pieces[0].table;
  if (!keepsValues) return { format, rows, columns, mark: markOf(pieces), layout: jointLayout(pieces) };

  const named = new Map(columns.map((column) => [column.name, column]));
  const final = pieces.flatMap((piece): Omit<Piece, 'settings'>[] => {
    if (!lacksTexts(piece, columns)) return [piece];
    return piece.files.map((file, i) => {
      const table = readOne(file, options, { settings: plan.presetsFor(piece, named), keepsValues });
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
