// What a table's folds read from each batch, and the stores that they ask for.

import { describe, expected, typeError } from '../base/errors.js';
import { hasText, type Column } from '../compute/keys/row-keys.js';
import { kernelOf, type FoldSettings } from '../folds/drivers.js';
import { standInFor } from '../folds/keyed-ops.js';
import type { States } from '../lasting/states.js';
import { mapped, ticksOf } from '../memory/mapping.js';
import { BOOL, INT64, isTime, Kind } from '../view/dtypes.js';
import { NAT } from '../view/times.js';
import { View } from '../view/view.js';
import { nameOfType, type Batch, type ColumnType } from './batch.js';
import { StateStore, type Mask, type Source, type Store } from './stores.js';

const worked = new WeakMap<Batch, Map<string, unknown>>();

/** It is worked out once for each batch, however many stores want it. */
export function derived<Value>(id: string, of: (batch: Batch) => Value): Source<Value> {
  return {
    id,
    of(batch) {
      const known = worked.get(batch) ?? new Map<string, unknown>();
      worked.set(batch, known);
      if (!known.has(id)) known.set(id, of(batch));
      return known.get(id) as Value;
    },
  };
}

/** Forgets the arrays that have been made for a batch, and gives those that do not share its memory. */
export function takeWorkedOut(batch: Batch): View[] {
  const given = new Set(
    Array.from(batch.columns.values(), (column) => (column instanceof View ? column.memory : undefined)),
  );
  const made = [...(worked.get(batch)?.values() ?? [])];
  worked.delete(batch);
  return made.filter((value): value is View => value instanceof View && !given.has(value.memory));
}

export function changed(source: Source<View>, how: string, change: (values: View) => View): Source<View> {
  return derived(`${how}(${source.id})`, (batch) => change(source.of(batch)));
}

export function bothOf(first: Mask, second: Mask): Mask {
  if (!first || !second) return first ?? second;
  return derived(`and(${first.id},${second.id})`, (batch) =>
    mapped('logicalAnd', BOOL, first.of(batch), second.of(batch)),
  );
}

/** For a fold that looks at no value. */
export const ROWS = derived('rows', ({ rows }) => standInFor({ shape: [rows] }));

export interface StateTerms {
  readonly a: Source<View>;
  readonly second?: Source<View> | undefined;
  readonly mask?: Mask;
}

export class Inputs {
  /** In the order in which they were first asked for. Stored states have that order. */
  readonly stores = new Map<string, Store>();

  constructor(
    readonly types: ReadonlyMap<string, ColumnType>,
    readonly isKeyed: boolean,
  ) {}

  typeOf(name: string): ColumnType {
    return this.types.get(name) as ColumnType;
  }

  column<Value extends Column = View>(name: string): Source<Value> {
    return { id: JSON.stringify(name), of: ({ columns }) => columns.get(name) as Value };
  }

  flags(name: string | undefined, option = 'where'): Mask {
    if (name === undefined) return undefined;
    if (this.typeOf(name) === BOOL) return this.column(name);
    throw typeError(
      expected(
        option,
        'the name of a bool column',
        `${describe(name)}, which is ${nameOfType(this.typeOf(name))}`,
      ),
    );
  }

  /** The rows that are not missing. Undefined if none can be. */
  known(name: string): Mask {
    const [type, column] = [this.typeOf(name), this.column<Column>(name)];
    if (type !== 'text' && type.kind < Kind.Float) return undefined;
    return derived(`known(${column.id})`, (batch) => {
      const values = column.of(batch);
      if (!(values instanceof View)) return hasText(values);
      return isTime(values.dtype)
        ? mapped('notEqual', INT64, ticksOf(values), NAT)
        : mapped('equal', values.dtype, values, values);
    });
  }

  store<Own extends Store>(id: readonly unknown[], make: () => Own): Own {
    const key = JSON.stringify(id);
    if (!this.stores.has(key)) this.stores.set(key, make());
    return this.stores.get(key) as Own;
  }

  states(settings: FoldSettings, { a, second, mask }: StateTerms): States {
    const id = [kernelOf(settings).owner, settings.skipsNan ?? false, a.id, second?.id, mask?.id];
    const termsOf = (batch: Batch) => ({ a: a.of(batch), second: second?.of(batch), mask: mask?.of(batch) });
    return this.store(id, () => new StateStore(settings, termsOf)).states;
  }
}
