// One call of `aggregate`, as far as it needs no user's code: it reads the source, and folds what it is given.

import type { Progress } from '../../types/files.js';
import { namedItems, type Options } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { columnsOfKey, type Column } from '../compute/keys/row-keys.js';
import { ManyBatches } from '../files/batches/many-files.js';
import type { Batching, FileBatch } from '../files/batches/one-file.js';
import { batchesOfFile, batchesOfStream, type SizedBatch } from '../files/batches/source.js';
import type { FoundTable } from '../files/columns/found.js';
import { toColumnSettings } from '../files/columns/options.js';
import type { Wanted } from '../files/io/reading.js';
import { runNow } from '../files/io/steps.js';
import { isFolder, listFiles, type ListedFile } from '../files/many/listing.js';
import { pathOf } from '../files/io/paths.js';
import type { TableSettings } from '../files/text/settings.js';
import { View } from '../view/view.js';
import { Accumulation } from './accumulation.js';
import { checkNames, type Batch } from './batch.js';
import { TEXT_COLUMN } from './measures.js';
import type { Spec } from './spec.js';

/** So much of a file decides its types at first. If later rows need others, it is looked through and read again. */
const DECIDING_BYTES = 2 ** 20;
/** The values of a batch should fit the cores' caches together. */
const BATCH_VALUES = 2 ** 19;

export interface Choice {
  /** The columns to read. By default, all that the options allow. */
  readonly names?: readonly string[] | undefined;
  /** Whether all rows decide the types. */
  readonly surveys?: boolean;
}

export interface Rows {
  /** Absent if they have been folded. */
  readonly batch?: Batch;
  readonly progress: Progress;
  /** The rows before these no longer count. */
  readonly isFirst: boolean;
  readonly canReadAgain: boolean;
  /** Whether later rows might bring columns that these lack. */
  readonly mayLackColumns: boolean;
}

/** What `loadColumns` takes, or a stream of bytes that the caller reads. Undefined if the caller adds all the rows. */
export type Origin = { readonly source: unknown } | 'stream' | undefined;

export function batchOf({ rows, columns }: FoundTable): Batch {
  const columnOf = (values: NonNullable<FoundTable['columns'][number]['values']>): Column =>
    values instanceof View ? values : (columnsOfKey(values).get(undefined) as Column);
  return {
    rows,
    columns: new Map(columns.flatMap(({ name, values }) => (values ? [[name, columnOf(values)]] : []))),
  };
}

export function batchingFor(handover: 'lent' | 'given', surveys = false, values = BATCH_VALUES): Batching {
  return {
    batchRows: (columns) => Math.max(1024, Math.ceil(values / Math.max(2, columns))),
    decidingBytes: surveys ? Infinity : DECIDING_BYTES,
    handover,
  };
}

/** The reader's settings for only these columns. */
export function settingsFor(options: Options, names: readonly string[] | undefined): TableSettings {
  const settings = toColumnSettings(options);
  const { usecols, specs } = settings;
  if (!names) return settings;
  const chosen = names.filter((name) => usecols?.includes(name) ?? name !== options.fileColumn);
  return {
    ...settings,
    usecols: chosen,
    specs: chosen.map((name) => specs?.[usecols?.indexOf(name) ?? -1] ?? { type: undefined }),
  };
}

/** Refuses a name that the `columns` option rules out. */
export function checkChosen(names: ReadonlyMap<string, string>, { columns, fileColumn }: Options): void {
  if (columns === undefined) return;
  const chosen = Array.isArray(columns)
    ? (columns as unknown[])
    : (namedItems(columns) ?? []).map(([name]) => name);
  checkNames(
    names,
    new Map([...chosen, ...(fileColumn === undefined ? [] : [fileColumn])].map((name) => [String(name), 0])),
  );
}

export class Session {
  accumulation: Accumulation;
  readonly files: readonly ListedFile[] = [];
  readonly isMany: boolean = false;
  private choice: Choice = {};
  private batches: Generator<Wanted | FileBatch | SizedBatch, void, number> | undefined;
  private rows: number | undefined;

  /** With `derives`, batches of about so many values go to the caller, which adds what it makes of them. */
  constructor(
    private readonly spec: Spec,
    private readonly origin: Origin,
    readonly options: Options,
    private readonly derives?: number,
  ) {
    this.accumulation = new Accumulation(spec);
    if (origin === undefined) return;
    toColumnSettings(options);
    if (!derives) {
      checkChosen(this.accumulation.names, options);
      this.choice = { names: [...this.accumulation.names.keys()] };
    }
    if (origin === 'stream') return;
    const { source } = origin;
    this.files = runNow(listFiles(source, options));
    this.isMany =
      Array.isArray(source) || options.fileColumn !== undefined || runNow(isFolder(pathOf(source)));
  }

  private get canReadAgain(): boolean {
    return this.origin !== 'stream' && this.files.every(({ size }) => size < Infinity);
  }

  /** Gives the next rows, or asks for bytes and is then told how many came. Undefined at the end. */
  read(count = 0): Wanted | Rows | undefined {
    let next;
    try {
      next = (this.batches ??= this.open()).next(count);
    } catch (error) {
      // A cell that is really at fault will be so again.
      if (this.choice.surveys || !this.canReadAgain) throw error;
      this.restart({ surveys: true });
      return this.read();
    }
    if (next.done) return undefined;
    if ('into' in next.value) return next.value;
    const { table, bytes, totalRows, totalBytes } = next.value as SizedBatch;
    const { canReadAgain, choice, isMany } = this;
    const [batch, isFirst] = [batchOf(table), this.rows === undefined];
    this.rows = (this.rows ?? 0) + table.rows;
    if (!this.derives) this.add(batch);
    const isOpen = !choice.surveys && !choice.names && this.options.columns === undefined;
    return {
      ...(this.derives && { batch }),
      progress: {
        rows: this.rows,
        bytes,
        totalRows,
        totalBytes: totalBytes === Infinity ? undefined : totalBytes,
      },
      isFirst,
      canReadAgain,
      mayLackColumns: canReadAgain && isOpen && (isMany || table.format.includes('json')),
    };
  }

  /** As `Accumulation.add`. */
  add(batch: Batch, fuses = false): void {
    try {
      this.accumulation.add(batch, fuses);
    } catch (error) {
      const name = (Object(error) as { [TEXT_COLUMN]?: string })[TEXT_COLUMN];
      const cause = name !== undefined && this.origin && this.canReadAgain && this.whyText(name);
      throw cause ? typeError(`${(error as Error).message}: ${cause}`) : error;
    }
  }

  restart(change: Choice): void {
    this.close();
    this.choice = { ...this.choice, ...change };
    [this.accumulation, this.batches, this.rows] = [new Accumulation(this.spec), undefined, undefined];
  }

  close(): void {
    this.batches?.return();
    this.accumulation.close();
  }

  /** One stray cell makes a column text, and reading it as numbers shows which. */
  private whyText(name: string): string | undefined {
    const options = { ...this.options, columns: new Map([[name, 'float64']]) };
    const trial = new Session({ where: undefined, by: [], folds: [] }, this.origin, options, BATCH_VALUES);
    try {
      while (trial.read());
      return undefined;
    } catch (error) {
      // A column that `derive` has made is not in the file.
      return /\bline \d/.test((error as Error).message) ? (error as Error).message : undefined;
    } finally {
      trial.close();
    }
  }

  private open(): NonNullable<Session['batches']> {
    const { origin, files, options, derives, choice } = this;
    const settings = settingsFor(options, choice.names);
    const batching = batchingFor(derives ? 'given' : 'lent', choice.surveys, derives);
    if (origin === 'stream') return batchesOfStream(options, settings, batching);
    if (!this.isMany) return batchesOfFile(files[0].source, options, settings, batching);
    const many = new ManyBatches(files, options, settings, batching);
    return choice.surveys ? many.surveying() : many.assuming();
  }
}
