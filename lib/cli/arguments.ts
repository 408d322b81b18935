// The command line, as files and options.

import { parseArgs } from 'node:util';
import type { Scalar } from '../../types/dtypes.js';
import type { TableFormat } from '../../types/files.js';
import { FORMATS } from '../files/columns/format.js';
import { toFilter, type Filter } from './filters.js';

export const USAGE = `Usage: ndfold [options] FILE...

FILE is CSV, TSV, NDJSON, JSON or Parquet, gzipped or not, a folder of such files, or
.npy or .npz. All but the last two may be larger than memory.

  ndfold sales.csv                     reports on each column of each file
  ndfold sales.csv --head 5            shows the first rows
  ndfold sales/ --out sales.parquet    converts, with all the files as one table
  ndfold sales/ --by shop --fold count --fold sum,max:price --where 'year>=2024'
                                       gives a row for each group

  --head [N]           give only the first N rows or groups, by default 10
  --out FILE           write the rows or groups to a file, in the format of its name
  --to FORMAT          write them as csv, ndjson, json or parquet, to --out or to stdout
  --by COLUMN          give figures for each value of this column; may be repeated
  --fold FOLD:COLUMN   sum, mean, min, max, std, median, p95, count, countDistinct, first,
                       last and others; may be repeated. Missing values are skipped.
                       Also count alone, correlation:X:Y, approxQuantile:COLUMN:0.99,
                       and NAME=FOLD:COLUMN to name the result
  --where TEST         keep the rows that pass, such as 'price>10' or 'city=Oslo', with
                       = != < <= > or >=; may be repeated
  --csv                the same as --to csv
  --json               write a report as one line of JSON; with --head or --fold, --to json
  --approximate        give a report's quantiles within 0.1%, in little memory. Without it
                       they are exact, if the values fit in half of the free memory
  --columns A,B:TYPE   read only these columns, each with a dtype or 'text' if you wish.
                       A date may have a format too: 'at:datetime64[s]:%d.%m.%y'
  --fill-value VALUE   the number or bool that a gap becomes
  --top N              how many groups or commonest values to show (in a report, 20 and 5)
  --together           report on all the files as one table, as on a folder
  --file-column NAME   add a column with each row's file
  --format NAME        csv, ndjson, json or parquet, if the contents do not show it
  --help, --version

For text files. An error tells you when one of these is needed:
  --delimiter TEXT|null   --quote CHAR|null        --escape \\|null
  --decimal MARK          --encoding NAME          --missing TEXT
  --comments TEXT|null    --day-first true|false   --trim start|both|none
  --header true|false     --row-names true|false   --skip-after-header N
  --skiprows N            --skip-footer N          --short-rows pad|error
  --max-rows N            --max-bytes N            --blank-rows keep|skip|trim
  --guess true|false      --escape-formulas true|false

The exit code is 0 on success, 1 if a file cannot be read, and 2 for a bad command line.`;

export class UsageError extends Error {}

export interface Command {
  readonly files: readonly string[];
  readonly by: readonly string[];
  readonly folds: readonly string[];
  readonly filters: readonly Filter[];
  readonly top: number | undefined;
  readonly together: boolean;
  readonly json: boolean;
  readonly head: number | undefined;
  readonly out: string | undefined;
  readonly to: TableFormat | undefined;
  /** Rather than a report. */
  readonly wantsTable: boolean;
  readonly approximate: boolean;
  readonly help: boolean;
  readonly version: boolean;
  /** For `loadColumns`. */
  readonly reading: Readonly<Record<string, unknown>>;
}

function toCount(text: string, flag: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`--${flag} takes a whole number`);
}

function toFlag(text: string, flag: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw new UsageError(`--${flag} takes true or false`);
}

const toTextOrNull = (text: string): string | null => (text === 'null' ? null : text);

function toFillValue(text: string, flag: string): Scalar {
  if (text === 'true' || text === 'false') return text === 'true';
  if (/^-?\d{16,}$/.test(text)) return BigInt(text);
  if (text.trim() !== '' && !Number.isNaN(Number(text))) return Number(text);
  throw new UsageError(`--${flag} takes a number, true or false`);
}

function toColumnEntry(item: string): [name: string, entry: unknown] {
  const parts: (string | undefined)[] =
    /^(.*?):(text|bool|u?int\d+|float\d+|\w+64\[\w+\](?::(.+))?)$/.exec(item) ?? [];
  const [, name = item, type, format] = parts;
  return [name, format === undefined ? type : { dtype: type?.split(':')[0], format }];
}

/** The flags that stand for options of `loadColumns`. */
export const READING: Record<string, (text: string, flag: string) => unknown> = {
  columns: (text) => new Map(text.split(',').map(toColumnEntry)),
  'fill-value': toFillValue,
  format: String,
  'file-column': String,
  delimiter: (text) => (text === '\\t' ? '\t' : toTextOrNull(text)),
  quote: toTextOrNull,
  escape: toTextOrNull,
  decimal: String,
  encoding: String,
  comments: toTextOrNull,
  trim: String,
  guess: toFlag,
  header: (text, flag) => (text === 'comment' ? text : toFlag(text, flag)),
  'row-names': toFlag,
  'escape-formulas': toFlag,
  'short-rows': String,
  'blank-rows': String,
  'skip-after-header': toCount,
  'day-first': toFlag,
  skiprows: toCount,
  'skip-footer': toCount,
  'max-rows': toCount,
  'max-bytes': toCount,
};

/** A flag may be spelt as the library's option is. `--head` needs no value, and a negative number is not a flag. */
function normalised(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const flags = args
    .slice(0, end)
    .map((arg) => arg.replace(/^--[a-z]+(?:[A-Z][a-z]+)+/, (name) => flagOf(name.slice(2))));
  const takesNext = (i: number): boolean =>
    /^--(?:fill-value|missing)$/.test(flags[i] ?? '') && /^-\d/.test(flags[i + 1] ?? '');
  const joined = flags.flatMap((arg, i) => {
    if (arg === '--head' && !/^\d+$/.test(flags[i + 1] ?? '')) return '--head=10';
    return takesNext(i - 1) ? [] : takesNext(i) ? `${arg}=${flags[i + 1]}` : arg;
  });
  return [...joined, ...args.slice(end)];
}

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function optionOf(flag: string): string {
  return flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function parseCommand(args: readonly string[]): Command {
  const [text, list, flag] = [
    { type: 'string' },
    { type: 'string', multiple: true },
    { type: 'boolean' },
  ] as const;
  let parsed;
  try {
    parsed = parseArgs({
      args: normalised(args),
      allowPositionals: true,
      options: {
        ...Object.fromEntries(Object.keys(READING).map((name) => [name, text])),
        by: list,
        fold: list,
        where: list,
        missing: list,
        top: text,
        head: text,
        out: text,
        to: text,
        together: flag,
        json: flag,
        csv: flag,
        approximate: flag,
        help: { ...flag, short: 'h' },
        version: flag,
      },
    });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  const { values, positionals: files } = parsed;
  const { by = [], top, missing, together = false, json = false, help = false, version = false } = values;
  const { fold: folds = [], where = [], csv = false, approximate = false } = values;
  const { head, out, to = csv ? 'csv' : json ? 'json' : undefined } = values;
  if ([csv, json, values.to].filter(Boolean).length > 1)
    throw new UsageError('give either --csv, --json or --to');
  if (to !== undefined && !FORMATS.includes(to as TableFormat))
    throw new UsageError(`--to takes one of ${FORMATS.join(', ')}`);
  if (out !== undefined && to === undefined && !/\.(?:[ct]sv|txt|ndjson|jsonl?|parquet)(?:\.gz)?$/i.test(out))
    throw new UsageError(
      '--out takes a name that ends in .csv, .tsv, .ndjson, .json or .parquet, perhaps with .gz; or give --to',
    );
  if (files.length === 0 && !help && !version) throw new UsageError('name a file');
  const reading = Object.entries(READING).flatMap(([name, convert]) => {
    const given = Reflect.get(values, name) as string | undefined;
    return given === undefined ? [] : [[optionOf(name), convert(given, name)] as const];
  });
  return {
    files,
    by: [...new Set(by)],
    folds,
    filters: where.map(toFilter),
    head: head === undefined ? undefined : toCount(head, 'head'),
    out,
    to: to as TableFormat | undefined,
    wantsTable: folds.length > 0 || csv || (head ?? out ?? values.to) !== undefined,
    approximate,
    top: top === undefined ? undefined : toCount(top, 'top'),
    together,
    json,
    help,
    version,
    reading: { ...Object.fromEntries(reading), ...(missing && { missing }) },
  };
}
