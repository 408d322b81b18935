// The columns of a table that is in several files: their order, their types, and where each file's rows get them.

import type { Options } from '../../args/options.js';
import { attribute, describe, ValueError } from '../../base/errors.js';
import { suggestion } from '../../base/suggestions.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { gapOf } from '../columns/casting.js';
import type { FoundColumn, FoundTable } from '../columns/found.js';
import { DoubtError } from '../text/read/doubt.js';
import type { ColumnSpec, TableSettings } from '../text/settings.js';
import type { Joint, Part } from './joining.js';
import type { ListedFile } from './listing.js';
import { pathColumnsOf, takenName, type PathColumn } from './partitions.js';
import { jointType, type Sample } from './widening.js';

/** What has been read of one file, or of several small ones together. */
export interface Piece {
  readonly files: readonly ListedFile[];
  /** Each file's rows. */
  readonly counts: readonly number[];
  readonly table: FoundTable;
  /** What it was read with. */
  readonly settings: TableSettings;
}

export type JointColumn = FoundColumn & Joint;

const byName = new WeakMap<FoundTable, Map<string, FoundColumn>>();

export function columnOf(table: FoundTable, name: string): FoundColumn | undefined {
  if (!byName.has(table)) byName.set(table, new Map(table.columns.map((column) => [column.name, column])));
  return byName.get(table)?.get(name);
}

function onlyOne<Value>(values: readonly (Value | undefined)[]): Value | undefined {
  const known = new Set(values.filter((value) => value !== undefined));
  return known.size === 1 ? [...known][0] : undefined;
}

export function markOf(pieces: readonly Piece[]): FoundTable['mark'] {
  return onlyOne(pieces.map(({ table }) => (table.format === 'csv' ? table.mark : undefined)));
}

/** The settings for a file that is in doubt, with the decimal mark and the order of dates that the others have shown. */
export function settledBy(pieces: readonly Piece[], settings: TableSettings): TableSettings {
  const { usecols, specs } = settings;
  const orders = new Map<string, (boolean | undefined)[]>();
  for (const { name, showsOrder, spec } of pieces.flatMap(({ table }) => table.columns))
    if (showsOrder) orders.set(name, [...new Set(orders.get(name)).add(spec.dayFirst)]);
  const presets = Array.from(orders, ([name, shown]): [string, ColumnSpec] => {
    const own = specs?.[usecols?.indexOf(name) ?? -1];
    return [name, { type: undefined, ...own, dayFirst: own?.dayFirst ?? onlyOne(shown) }];
  });
  return { ...settings, decimal: settings.decimal ?? markOf(pieces), presets: new Map(presets) };
}

/**
 * Calls for the files in turn, by yielding each with its settings, and is given what they hold. A file that is in
 * doubt is asked for again after the others. `together` may read several files at once.
 */
export function* readInTurn(
  files: readonly ListedFile[],
  given: TableSettings,
  together?: (first: number) => Piece | undefined,
): Generator<[ListedFile, TableSettings], Piece[], FoundTable> {
  function* read(
    file: ListedFile,
    settings: TableSettings,
  ): Generator<[ListedFile, TableSettings], Piece, FoundTable> {
    const table = yield [file, settings];
    return { files: [file], counts: [table.rows], table, settings };
  }
  const pieces: (Piece | ListedFile)[] = [];
  const known = (): Piece[] => pieces.filter((piece) => 'table' in piece);
  for (let [next, maxRows] = [0, given.maxRows]; next < files.length && (maxRows > 0 || next === 0);) {
    const [file, settings] = [files[next], { ...given, maxRows }];
    let piece = together?.(next);
    try {
      piece ??= yield* read(file, settings);
    } catch (error) {
      if (!(error instanceof DoubtError)) throw error;
      // How many rows the later files are to give depends on this one's.
      if (maxRows < Infinity) piece = yield* read(file, settledBy(known(), settings));
    }
    pieces.push(piece ?? file);
    [next, maxRows] = [next + (piece?.files.length ?? 1), maxRows - (piece?.table.rows ?? 0)];
  }
  const settled = pieces.every((piece) => 'table' in piece) ? given : settledBy(known(), given);
  const all: Piece[] = [];
  for (const piece of pieces) all.push('table' in piece ? piece : yield* read(piece, settled));
  return all;
}

export class Plan {
  /** For each file. */
  readonly settings: TableSettings;
  readonly fromPaths: Map<string, PathColumn>;
  private readonly fileColumn: string | undefined;

  constructor(
    files: readonly ListedFile[],
    options: Options,
    private readonly given: TableSettings,
  ) {
    const fileColumn = (this.fileColumn = options.fileColumn as string | undefined);
    this.fromPaths = pathColumnsOf(files, fileColumn, given);
    this.settings = { ...given, isPart: true, namesInPaths: new Set(this.fromPaths.keys()) };
  }

  /** In the user's order, or else in that of their first rows. Those from paths come last. `namesOfFirst` is for a message. */
  columnsOf(pieces: readonly Piece[], namesOfFirst: () => string[] = () => []): JointColumn[] {
    const { usecols, specs, fillValue, guesses, isPart } = this.given;
    const { fileColumn, fromPaths } = this;
    const found = new Set(pieces.flatMap(({ table }) => table.columns.map(({ name }) => name)));
    if (fileColumn !== undefined && found.has(fileColumn)) throw takenName(fileColumn);
    this.checkRelated(pieces);
    const hasRows = pieces.some(({ table }) => table.rows > 0);
    return [...new Set([...(usecols?.map(String) ?? found), ...fromPaths.keys()])].map((name, slot) => {
      const [path, spec = { type: undefined }] = [fromPaths.get(name), specs?.at(slot)];
      if (!found.has(name) && !path && hasRows && ((guesses && !isPart) || spec.type === undefined))
        throw new ValueError(
          `columns: no file has a column named ${describe(name)}; ${suggestion(name, [...(pieces[0].table.allNames ?? namesOfFirst()), ...fromPaths.keys()])}`,
        );
      const samples: Sample[] = [];
      let lacking: ListedFile | undefined;
      for (const { files, counts, table } of pieces) {
        const column = columnOf(table, name);
        // A file with no rows adds nothing, not even a type.
        if (column && (table.rows > 0 || !hasRows)) samples.push({ file: files[0].name, column });
        if (column) continue;
        const named = files.find((file) => path?.has(file));
        if (path && named) samples.push({ file: named.name, column: path.found });
        lacking ??= files.find((file, i) => counts[i] > 0 && !path?.has(file));
      }
      const type = spec.type ?? jointType(samples, lacking !== undefined, fillValue) ?? FLOAT64;
      try {
        if (lacking && type !== 'text') gapOf(type, name, fillValue);
      } catch (error) {
        throw attribute(error, lacking?.name ?? '');
      }
      const dayFirst = onlyOne(samples.map(({ column }) => column.spec.dayFirst));
      const neededBy = samples.find(({ column }) => column.spec.type === type)?.file ?? lacking?.name;
      return {
        name,
        type,
        neededBy,
        spec: { ...spec, type, dayFirst },
        content: undefined,
        isTyped: true,
        isLong: false,
      };
    });
  }

  /** The settings that give a piece's own types again, but text wherever the table has it. */
  presetsFor({ table, settings }: Piece, columns: ReadonlyMap<string, JointColumn>): TableSettings {
    const presets = table.columns.map(({ name, spec }): [string, ColumnSpec] => [
      name,
      columns.get(name)?.type === 'text' ? { type: 'text' } : spec,
    ]);
    return {
      ...settings,
      decimal: table.format === 'csv' ? table.mark : undefined,
      presets: new Map(presets),
    };
  }

  /** One column of some rows that these files have given. */
  partsOf({ name, type }: JointColumn, { files, counts, table }: Omit<Piece, 'settings'>): Part[] {
    const [own, path] = [columnOf(table, name), this.fromPaths.get(name)];
    const values = own?.spec.type === undefined ? undefined : own.values;
    if (own || !path) return [{ rows: table.rows, values, file: files[0].name, isSpent: true }];
    return files.map((file, i) => ({
      rows: counts[i],
      values: path.has(file) ? path.valueOf(file, type === 'text') : undefined,
      file: file.name,
    }));
  }

  /** A note in a folder would otherwise add rows of gaps. Rows of JSON may have any fields. */
  private checkRelated(pieces: readonly Piece[]): void {
    const filled = pieces.filter(({ table }) => table.rows > 0);
    const headed = filled.filter(({ table }) => table.allNames);
    const json = filled.filter(({ table }) => !table.allNames);
    const stranger = ({ files }: Piece, other: Piece): ValueError =>
      new ValueError(
        `${files[0].name} has none of the columns of ${other.files[0].name}; if one of them is no part of the table, give a list of the files that are`,
      );
    const known = new Set(headed.at(0)?.table.allNames);
    for (const piece of headed) {
      const { allNames = [] } = piece.table;
      if (!allNames.some((name) => known.has(name))) throw stranger(piece, headed[0]);
      for (const name of allNames) known.add(name);
    }
    const ofJson =
      this.given.usecols?.map(String) ?? json.flatMap(({ table }) => table.columns.map(({ name }) => name));
    const isWanted = ofJson.some((name) => known.has(name));
    if (json.length > 0 && headed.length > 0 && !isWanted && !(this.given.usecols && headed.length > 1))
      throw stranger(headed[0], json[0]);
  }
}
