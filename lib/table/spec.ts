// The `where`, `by` and `folds` options.

import * as np from '../index.js';

import {
  checkOptions,
  isPlainObject,
  namedItems,
  toNumber,
  toText,
  unwrapNumber,
  type Options,
} from '../args/options.js';
import { attributed, describe, expected, typeError, ValueError } from '../base/errors.js';
import { suggestion } from '../base/suggestions.js';
import { builtIns, definedAs, type Definition } from '../dispatch/definitions.js';
import { toRelativeError } from '../lasting/sketch.js';
import { isDate } from '../view/times.js';

export const SPEC_OPTIONS = ['where', 'by', 'folds'];

export interface FoldSpec {
  /** Of the result's column. */
  readonly name: string;
  readonly fold: string;
  /** Undefined for a fold that only tables have. */
  readonly definition: Definition | undefined;
  readonly columns: readonly string[];
  /** Without those that name a column. */
  readonly options: Options;
  readonly where: string | undefined;
  readonly weights: string | undefined;
}

export interface Spec {
  readonly where: string | undefined;
  readonly by: readonly string[];
  readonly folds: readonly FoldSpec[];
}

const APPROXIMATE = 'approxQuantile';
const NOT_FOR_TABLES = ['axis', 'out', 'keepdims', 'by', 'window', 'mean', 'returned'];

function isReduction({ fold, options = [] }: Definition): boolean {
  return options.includes('by') && (fold !== undefined || options.includes('weights'));
}

/** Asking for one function loads only its part of the library. */
function definitionOf(name: string): Definition {
  const func: unknown = Object.hasOwn(np, name) ? Reflect.get(np, name) : undefined;
  const definition = typeof func === 'function' ? definedAs(name) : undefined;
  if (definition && isReduction(definition)) return definition;
  const known = [...builtIns()].flatMap(([each, { definition: own }]) => (isReduction(own) ? [each] : []));
  throw new ValueError(`no fold is named ${describe(name)}; ${suggestion(name, [...known, APPROXIMATE])}`);
}

function toValue(given: unknown, option: string): unknown {
  const value = unwrapNumber(given);
  if (isDate(value)) return new Date(value.getTime());
  if (['number', 'bigint', 'boolean', 'string'].includes(typeof value)) return value;
  throw typeError(expected(option, 'a single value', describe(value)));
}

export function formOf(fold: string): {
  definition: Definition | undefined;
  inputs: number;
  takesQ: boolean;
  options: readonly string[];
} {
  const definition = fold === APPROXIMATE ? undefined : definitionOf(fold);
  const { args = ['a', 'q'], options = ['relativeError', 'skipNan'] } = definition ?? {};
  const takesQ = args.includes('q');
  const all = [...options, 'where', ...(takesQ ? ['q'] : [])];
  return {
    definition,
    inputs: args.length - Number(takesQ),
    takesQ,
    options: all.filter((option) => !NOT_FOR_TABLES.includes(option)),
  };
}

export function toFoldSpec(name: string, entry: unknown): FoldSpec {
  if (!Array.isArray(entry) || typeof entry[0] !== 'string')
    throw typeError(`expected a fold and its column, such as ['sum', 'price'], got ${describe(entry)}`);
  const [fold, ...rest] = entry as [string, ...unknown[]];
  const { definition, inputs, takesQ, options: allowed } = formOf(fold);
  if (rest.length > 0 && rest.at(-1) === undefined) rest.pop();
  const { where, weights, ...given } = checkOptions(
    isPlainObject(rest.at(-1)) ? rest.pop() : undefined,
    new Set(allowed),
  );
  const countsRows = rest.length === 0 && definition?.fold?.op === 'countNumbers';
  if (!countsRows && (rest.length !== inputs || rest.some((column) => typeof column !== 'string')))
    throw typeError(
      `${fold} takes the name${inputs > 1 ? 's of two columns' : ' of one column'}, and then options in an object`,
    );
  const options = Object.fromEntries(
    Object.entries(given).flatMap(([option, value]) =>
      value === undefined ? [] : [[option, toValue(value, option)]],
    ),
  );
  if (takesQ && typeof options.q !== 'number')
    throw typeError(expected('q', 'a number, among the options', describe(options.q)));
  if (!definition) {
    toRelativeError(options.relativeError);
    if (!(toNumber(options.q, 'q') >= 0 && toNumber(options.q, 'q') <= 1))
      throw new ValueError(expected('q', 'values from 0 to 1', describe(options.q)));
  }
  const named = (value: unknown, option: string): string | undefined =>
    value === undefined ? undefined : toText(value, `${option} (the name of a column)`);
  return {
    name,
    fold,
    definition,
    columns: rest as string[],
    options,
    where: named(where, 'where'),
    weights: named(weights, 'weights'),
  };
}

export function forFold<Result>(name: string, work: () => Result): Result {
  return attributed(`folds.${name}`, work);
}

export function toSpec({ where, by = [], folds }: Options): Spec {
  const entries = namedItems(folds);
  if (!entries)
    throw typeError(
      expected('folds', "names with their folds, such as { total: ['sum', 'price'] }", describe(folds)),
    );
  const names: unknown[] = Array.isArray(by) ? Array.from(by) : [by];
  const keys = names.map((name) => toText(name, 'by (the name of a column)'));
  const all = [...keys, ...entries.map(([name]) => String(name))];
  const twice = all.find((name, i) => all.indexOf(name) < i);
  if (twice !== undefined) throw new ValueError(`the result would have two columns named ${describe(twice)}`);
  if (all.length === 0) throw new ValueError(expected('folds', 'at least one, as there is no key', 'none'));
  return {
    where: where === undefined ? undefined : toText(where, 'where (the name of a bool column)'),
    by: keys,
    folds: entries.map(([name, entry]) => forFold(String(name), () => toFoldSpec(String(name), entry))),
  };
}

/** Each column that it refers to, with an option that does. */
export function namesIn({ where, by, folds }: Spec): Map<string, string> {
  const uses = [
    ...by.map((name) => [name, 'by']),
    ...folds.flatMap((fold) =>
      [...fold.columns, fold.where, fold.weights].map((name) => [name, `folds.${fold.name}`]),
    ),
    [where, 'where'],
  ];
  return new Map(uses.filter((use): use is [string, string] => use[0] !== undefined));
}

type SavedOption = readonly [name: string, type: string, text: string];

export interface SavedSpec {
  readonly where: string | null;
  readonly by: readonly string[];
  readonly folds: readonly (readonly [
    name: string,
    fold: string,
    columns: readonly string[],
    SavedOption[],
  ])[];
}

const READERS = new Map<string, (text: string) => unknown>([
  ['number', Number],
  ['bigint', BigInt],
  ['boolean', (text) => text === 'true'],
  ['object', (text) => new Date(Number(text))],
]);

/** Two specs are the same if this is. */
export function specToJSON({ where, by, folds }: Spec): SavedSpec {
  const saved = folds.map(({ name, fold, columns, options, where: own, weights }) => {
    const given = Object.entries<unknown>({ ...options, where: own, weights }).filter(
      ([, value]) => value !== undefined,
    );
    const texts = given.map(([option, value]): SavedOption => [
      option,
      typeof value,
      String(isDate(value) ? value.getTime() : value),
    ]);
    return [name, fold, [...columns], texts.sort(([a], [b]) => (a < b ? -1 : 1))] as const;
  });
  return { where: where ?? null, by: [...by], folds: saved };
}

export function specFromJSON({ where, by, folds }: SavedSpec): Spec {
  const entries = folds.map(([name, fold, columns, options]) => {
    const values = options.map(([option, type, text]) => [option, READERS.get(type)?.(text) ?? text]);
    return [name, [fold, ...columns, Object.fromEntries(values)]] as const;
  });
  return toSpec({ where: where ?? undefined, by, folds: new Map(entries) });
}
