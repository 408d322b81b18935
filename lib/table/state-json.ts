// An Aggregator's state as JSON, in format 1.

import type { AggregatorJson } from '../../types/table.js';
import { describe, expected, ValueError } from '../base/errors.js';
import { lengthOf } from '../compute/keys/row-keys.js';
import {
  checkDigest,
  columnFromJSON,
  columnToJSON,
  damaged,
  digestOf,
  type ColumnJson,
} from '../lasting/saved.js';
import { DTYPE_BY_NAME } from '../view/dtypes.js';
import { Accumulation } from './accumulation.js';
import { nameOfType, type ColumnType } from './batch.js';
import { specFromJSON, specToJSON, type SavedSpec } from './spec.js';

interface SavedState {
  readonly spec: SavedSpec;
  readonly content: {
    readonly types: readonly (readonly [name: string, type: string])[];
    readonly rows: number;
    readonly keys: readonly ColumnJson[];
    readonly orders: readonly (ColumnJson | null)[];
    readonly stores: readonly (readonly ColumnJson[])[];
  } | null;
}

export function stateToJSON(accumulation: Accumulation): AggregatorJson {
  const held = accumulation.content();
  const content = held && {
    types: Array.from(held.types, ([name, type]) => [name, nameOfType(type)] as const),
    rows: held.rows,
    keys: held.keys.map(columnToJSON),
    orders: held.orders.map((order) => (order ? columnToJSON(order) : null)),
    stores: held.stores.map((store) => store.map(columnToJSON)),
  };
  const state: SavedState = { spec: specToJSON(accumulation.spec), content: content ?? null };
  return { format: 1, state, checksum: digestOf(state) };
}

function toType(name: string): ColumnType {
  const type = name === 'text' ? name : DTYPE_BY_NAME.get(name);
  if (type) return type;
  throw damaged(`it names the dtype ${describe(name)}`);
}

export function checkSameSpec(own: SavedSpec, other: SavedSpec): void {
  const odd = (['by', 'where', 'folds'] as const).find(
    (part) => JSON.stringify(own[part]) !== JSON.stringify(other[part]),
  );
  if (odd === undefined) return;
  const place = Math.max(
    0,
    own.folds.findIndex((fold, i) => JSON.stringify(fold) !== JSON.stringify(other.folds[i])),
  );
  const word = ({ folds, ...rest }: SavedSpec): string => {
    if (odd !== 'folds') return JSON.stringify(rest[odd]);
    if (own.folds.length !== other.folds.length) return JSON.stringify(folds.map(([name]) => name));
    const [name, fold, columns, options] = folds[place];
    return `${JSON.stringify(name)}: ${JSON.stringify([fold, ...columns, ...options.map(([option, , text]) => `${option}: ${text}`)])}`;
  };
  throw new ValueError(expected('other', `the same ${odd}, with ${word(own)}`, word(other)));
}

/** Merges it into `into`, or else into a new one. */
export function stateFromJSON(json: unknown, into?: Accumulation): Accumulation {
  const { format, state, checksum } = Object(json) as Partial<Record<keyof AggregatorJson, unknown>>;
  if (format !== 1 || checksum === undefined) {
    const isLater = typeof format === 'number' && format > 1 && checksum !== undefined;
    const got = isLater ? `format ${format}, which a later release of ndfold wrote` : describe(json);
    throw new ValueError(expected('json', "what an Aggregator's toJSON gave, in format 1", got));
  }
  checkDigest(state, checksum);
  const { spec, content } = state as SavedState;
  if (into) checkSameSpec(specToJSON(into.spec), spec);
  const accumulation = into ?? new Accumulation(specFromJSON(spec));
  if (!content) return accumulation;
  const keys = content.keys.map(columnFromJSON);
  const stores = content.stores.map((store) => store.map(columnFromJSON));
  const types = new Map(content.types.map(([name, type]) => [name, toType(type)]));
  const isWhole =
    Number.isSafeInteger(content.rows) &&
    [0, spec.by.length].includes(keys.length) &&
    keys.every((key) => lengthOf(key) === lengthOf(keys[0])) &&
    [...accumulation.names.keys()].every((name) => types.has(name));
  if (!isWhole) throw damaged('its parts do not match');
  const orders = content.orders.map((order) => (order ? columnFromJSON(order) : undefined));
  accumulation.merge({ types, rows: content.rows, keys, orders, stores }, (own, groups) => {
    if (own.length !== stores.length) throw damaged('its parts do not match');
    own.forEach((store, i) => {
      store.check(stores[i], groups);
    });
  });
  return accumulation;
}
