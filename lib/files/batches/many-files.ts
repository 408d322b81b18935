// Several files as the batches of one table, read on this thread.

import type { Options } from '../../args/options.js';
import { attribute } from '../../base/errors.js';
import type { ColumnValues } from '../columns/casting.js';
import { withoutValues } from '../columns/found.js';
import { joinParts } from '../many/joining.js';
import type { ListedFile } from '../many/listing.js';
import { lacksTexts, surveyMany } from '../many/load.js';
import { columnOf, Plan, type JointColumn, type Piece } from '../many/plan.js';
import { SmallFiles } from '../many/small-files.js';
import { DoubtError } from '../text/read/doubt.js';
import type { ColumnType, TableSettings } from '../text/settings.js';
import type { Batching } from './one-file.js';
import { batchesOfFile, type SizedBatch } from './source.js';

type Read = Omit<Piece, 'settings'> & { readonly bytes: number };

const nameOf = (type: ColumnType): string | undefined => (typeof type === 'object' ? type.name : type);

export function sameTypes(a: readonly JointColumn[], b: readonly JointColumn[]): boolean {
  return a.length === b.length && a.every(({ name, type }, i) => name === b[i].name && type === b[i].type);
}

/** The table's columns as far as the files so far show them. Rows that have been given out allow no change. */
class Assumed {
  columns: JointColumn[] | undefined;
  /** One of each form. */
  private readonly pieces = new Map<string, Piece>();

  constructor(private readonly plan: Plan) {}

  add({ files, counts, table }: Read): void {
    const { plan, pieces } = this;
    const types = table.columns.map(({ name, spec, content, isTyped, isLong }) => [
      name,
      nameOf(spec.type),
      content,
      isTyped,
      isLong,
    ]);
    const paths = Array.from(plan.fromPaths.values(), (path) => [
      ...new Set(files.map((file) => path.has(file))),
    ]);
    const form = JSON.stringify([table.rows > 0, table.allNames, types, paths]);
    if (pieces.has(form)) return;
    pieces.set(form, { files, counts, table: withoutValues(table), settings: plan.settings });
    if (table.rows === 0 && !this.columns) return;
    const columns = this.all();
    if (!sameTypes((this.columns ??= columns), columns) || lacksTexts({ table }, columns))
      throw new DoubtError('a later file has changed the columns');
  }

  all(): JointColumn[] {
    return this.plan.columnsOf([...this.pieces.values()]);
  }
}

export class ManyBatches {
  private readonly plan: Plan;
  private readonly small: SmallFiles;
  private readonly totalBytes: number;

  constructor(
    private readonly files: readonly ListedFile[],
    private readonly options: Options,
    private readonly given: TableSettings,
    private readonly batching: Batching,
  ) {
    this.plan = new Plan(files, options, given);
    this.small = new SmallFiles(files, options, this.plan);
    this.totalBytes = sizeOf(files);
  }

  /** In one pass, with the types that the first rows show. If later ones need others, that is an error. */
  *assuming(): Generator<SizedBatch, void, unknown> {
    const { files, plan } = this;
    const assumed = new Assumed(plan);
    let [bytes, { maxRows }] = [0, plan.settings];
    for (let next = 0; next < files.length && (maxRows > 0 || next === 0);) {
      const piece = this.small.read(next);
      const own = piece?.files ?? [files[next]];
      for (const read of piece
        ? [{ ...piece, bytes: sizeOf(own) }]
        : this.read(own[0], { ...plan.settings, maxRows })) {
        assumed.add(read);
        maxRows -= read.table.rows;
        if (assumed.columns && read.table.rows > 0) yield this.joined(read, assumed.columns, bytes);
      }
      [next, bytes] = [next + own.length, bytes + sizeOf(own)];
    }
    if (!assumed.columns) yield this.empty(assumed.all());
  }

  /** All files are looked through first. */
  *surveying(): Generator<SizedBatch, void, unknown> {
    const { files, plan, options } = this;
    const [pieces, columns] = surveyMany(files, options, plan);
    let [next, bytes] = [0, 0];
    for (const piece of pieces) {
      for (const read of this.readAgain(piece, next, columns)) yield this.joined(read, columns, bytes);
      [next, bytes] = [next + piece.files.length, bytes + sizeOf(piece.files)];
    }
    if (pieces.every(({ table }) => table.rows === 0)) yield this.empty(columns);
  }

  /** In the table's types. */
  joined(read: Read, columns: readonly JointColumn[], bytesBefore: number): SizedBatch {
    const { plan, given } = this;
    const valuesOf = (column: JointColumn): ColumnValues | undefined => {
      const own = columnOf(read.table, column.name);
      if (own?.spec.type === column.type) return own.values;
      const parts = plan.partsOf(column, read).map((part) => ({ ...part, isSpent: false }));
      return joinParts(parts, column, given.fillValue);
    };
    const table = {
      ...read.table,
      columns: columns.map((column) => ({ ...column, values: valuesOf(column) })),
    };
    return { table, bytes: bytesBefore + read.bytes, totalBytes: this.totalBytes };
  }

  private empty(columns: readonly JointColumn[]): SizedBatch {
    const table = { format: 'csv', rows: 0, columns: [] } as const;
    return this.joined({ files: [this.files[0]], counts: [0], table, bytes: sizeOf(this.files) }, columns, 0);
  }

  private *readAgain(piece: Piece, first: number, columns: readonly JointColumn[]): Generator<Read, void> {
    if (piece.table.rows === 0) return;
    const together =
      piece.files.length > 1 && !lacksTexts(piece, columns) ? this.small.read(first) : undefined;
    if (together?.files.length === piece.files.length) {
      yield { ...together, bytes: sizeOf(piece.files) };
      return;
    }
    const settings = this.plan.presetsFor(piece, new Map(columns.map((column) => [column.name, column])));
    for (const file of piece.files) yield* this.read(file, settings);
  }

  *read(file: ListedFile, settings: TableSettings): Generator<Read, void> {
    try {
      for (const { table, bytes } of batchesOfFile(
        file.location ?? file.source,
        this.options,
        settings,
        this.batching,
      ))
        yield { files: [file], counts: [table.rows], table, bytes };
    } catch (error) {
      throw typeof file.source === 'string' ? error : attribute(error, file.name);
    }
  }
}

function sizeOf(files: readonly ListedFile[]): number {
  return files.reduce((total, { size }) => total + size, 0);
}
