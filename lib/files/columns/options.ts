// What the readers of records share.

import { wrap } from '../../args/brand.js';
import {
  checkOptions,
  isPlainObject,
  toChoice,
  toDType,
  toFlag,
  toStrings,
  toText,
  type Options,
} from '../../args/options.js';
import { orderedItems } from '../../args/records.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { toDisambiguation } from '../../compute/times/local-times.js';
import { toZone } from '../../compute/times/zones.js';
import { Categorical } from '../../ndarray/categorical.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { Kind } from '../../view/dtypes.js';
import { View } from '../../view/view.js';
import { toTableSettings, type ColumnSpec, type ColumnType, type TableSettings } from '../text/settings.js';
import type { ColumnValues } from './casting.js';
import { FORMATS } from './format.js';
import type { FoundTable } from './found.js';

const ENTRY_FIELDS = new Set(['dtype', 'format', 'timeZone', 'disambiguation', 'dayFirst']);

function toType(type: unknown, argument: string): ColumnType {
  if (type === undefined || type === 'text') return type;
  return type === 'object' ? 'text' : toDType(type, `${argument} (or 'text')`);
}

/** Each of strftime's other codes, in those that the addon knows. A space is any number of them. */
const SAME_CODES = new Map(
  Object.entries({
    F: '%Y-%m-%d',
    D: '%m/%d/%y',
    T: '%H:%M:%S',
    R: '%H:%M',
    e: ' %d',
    k: ' %H',
    l: ' %H',
    I: '%H',
    B: '%b',
    h: '%b',
    A: '%a',
    Z: '%z',
    n: ' ',
    t: ' ',
  }),
);

function toDateFormat(value: unknown, argument: string): string {
  const format = toText(value, argument);
  if (/^(?:epoch\[[mun]?s\]|excel|%s)$/.test(format)) return format.replace('%s', 'epoch[s]');
  const codes: string[] = [];
  const plain = format.replace(/%[-_0:]?(.?)/gs, (whole, code: string) => {
    if (!SAME_CODES.has(code) && !/^[YymbdjaHMSfpz%]$/.test(code))
      throw new ValueError(`${argument}: ${describe(whole)} is not a code that can be read`);
    codes.push(code);
    return SAME_CODES.get(code) ?? `%${code}`;
  });
  if (/[Il]/.test(codes.join()) && !codes.includes('p'))
    throw new ValueError(`${argument}: an hour of 1 to 12 needs %p`);
  if (/[YyFD]/.test(codes.join())) return plain;
  throw new ValueError(
    expected(
      argument,
      "strftime's codes with a year among them, 'excel', or 'epoch[s]' with s, ms, us or ns",
      describe(value),
    ),
  );
}

function toSpec(entry: unknown, argument: string): ColumnSpec {
  if (!isPlainObject(entry)) return { type: toType(entry, argument) };
  const { dtype, ...ofDates } = checkOptions(entry, ENTRY_FIELDS);
  const type = toType(dtype, `${argument}.dtype`);
  const given = Object.keys(ofDates).find((name) => ofDates[name] !== undefined);
  if (given !== undefined && (typeof type !== 'object' || type.kind !== Kind.Datetime))
    throw typeError(`${argument}.${given}: it needs a dtype such as 'datetime64[s]'`);
  const { format, timeZone, disambiguation, dayFirst } = ofDates;
  if (timeZone !== undefined) toZone(timeZone);
  return {
    type,
    format: format as string | undefined,
    plainFormat: format === undefined ? undefined : toDateFormat(format, `${argument}.format`),
    timeZone: timeZone as string | undefined,
    dayFirst: dayFirst === undefined ? undefined : toFlag(dayFirst, `${argument}.dayFirst`),
    ...(disambiguation !== undefined && {
      disambiguation: toDisambiguation(disambiguation, `${argument}.disambiguation`),
    }),
  };
}

function toSpecs(value: unknown, mayBeEmpty: boolean): Map<string, ColumnSpec> | undefined {
  if (value === undefined) return undefined;
  const named = Array.isArray(value)
    ? toStrings(value, 'columns').map((name) => [name, undefined] as const)
    : orderedItems(value);
  if (!named || (named.length === 0 && !mayBeEmpty))
    throw typeError(
      expected(
        'columns',
        "names with their dtypes, such as { price: 'float64' }, or a list of names",
        describe(value),
      ),
    );
  return new Map(named.map(([name, entry]) => [String(name), toSpec(entry, `columns.${String(name)}`)]));
}

/** The `columns` option, for Arrow, whose values have types of their own. */
export function toWantedColumns(value: unknown): Map<string, ColumnType> | undefined {
  const specs = toSpecs(value, false);
  for (const [name, { format, timeZone }] of specs ?? [])
    if ((format ?? timeZone) !== undefined)
      throw typeError(`columns.${name}: format and timeZone are for files`);
  return specs && new Map([...specs].map(([name, { type }]) => [name, type]));
}

export function toColumnSettings(options: Options): TableSettings {
  // The description of an empty file has no columns.
  const specs = toSpecs(options.columns, options.guess === false);
  if (options.format !== undefined) toChoice(options.format, 'format', FORMATS);
  return {
    ...toTableSettings({ ...options, usecols: specs && [...specs.keys()] }),
    expectsNames: true,
    specs: specs && [...specs.values()],
    dayFirst: options.dayFirst === undefined ? undefined : toFlag(options.dayFirst, 'dayFirst'),
  };
}

export function toPublicColumn(values: ColumnValues): NDArray | Categorical {
  return values instanceof View ? wrap(values) : new Categorical(values);
}

export function toPublic({ columns }: FoundTable): [string, NDArray | Categorical][] {
  return columns.map(({ name, values }) => [name, toPublicColumn(values as ColumnValues)]);
}
