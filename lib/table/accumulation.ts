// The work of an Aggregator: it keys each batch's rows, and hands them to the stores that its folds need.

import { describe, expected, typeError, ValueError } from '../base/errors.js';
import { outsideFusion, settled } from '../compute/elementwise/deferred.js';
import { truePositions } from '../compute/indexing/indices.js';
import { scatterInto } from '../compute/indexing/scatter.js';
import { KeyTable } from '../compute/keys/key-table.js';
import { hasText, lengthOf, rowsAt, type Column } from '../compute/keys/row-keys.js';
import { castLosslessly } from '../compute/numeric/exact-casts.js';
import { countTrue, foldAll } from '../compute/numeric/fold-all.js';
import { accumulate, type Addition, type Grouped } from '../lasting/states.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { asDType, copyInto } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { gapOf } from '../files/columns/casting.js';
import { BOOL, canCast, FLOAT64, INT32, INT64, isTime, Kind } from '../view/dtypes.js';
import { View } from '../view/view.js';
import { nameOfType, toPublic, typeOf, type Batch, type ColumnType, type PublicColumn } from './batch.js';
import { Inputs, takeWorkedOut } from './inputs.js';
import { KeyOrder } from './key-order.js';
import { measureOf, type Measure } from './measures.js';
import { forFold, namesIn, type Spec } from './spec.js';
import type { Store } from './stores.js';

export type Types = ReadonlyMap<string, ColumnType>;

/** All that one holds. The groups are in the order of their numbers. */
export interface Content {
  readonly types: Types;
  /** Also those that did not count. */
  readonly rows: number;
  readonly keys: readonly Column[];
  readonly orders: readonly (Column | undefined)[];
  readonly stores: readonly (readonly Column[])[];
}

class Plan {
  readonly stores: Store[];
  readonly measures: Measure[];

  constructor(
    { where, by, folds }: Spec,
    readonly types: Types,
  ) {
    const inputs = new Inputs(types, by.length > 0);
    inputs.flags(where);
    this.measures = folds.map((fold) => forFold(fold.name, () => measureOf(fold, inputs)));
    this.stores = [...inputs.stores.values()];
  }
}

function otherType(name: string, wanted: ColumnType, got: ColumnType): Error {
  const remedy =
    got === 'text' || wanted === 'text' ? '' : '; cast it with astype, or give its dtype in columns';
  return typeError(
    expected(`column ${describe(name)}`, `${nameOfType(wanted)}, as before`, nameOfType(got) + remedy),
  );
}

/** The same values in the type that the column has had. */
function inType(column: Column, type: ColumnType, name: string): Column {
  const own = typeOf(column);
  if (own === type) return column;
  let cast;
  if (type === 'text') cast = undefined;
  else if (!(column instanceof View))
    cast =
      type.kind >= Kind.Float && countTrue(hasText(column)) === 0
        ? gapOf(type, name, undefined).with([lengthOf(column)], [0])
        : undefined;
  else if (isTime(type) || isTime(column.dtype))
    cast =
      type.kind === column.dtype.kind && canCast(column.dtype, type, 'safe')
        ? asDType(column, type)
        : undefined;
  else if (canCast(column.dtype, type, 'safe')) cast = castLosslessly(column, type);
  if (cast) return cast;
  throw otherType(name, type, own);
}

export class Accumulation {
  readonly names: ReadonlyMap<string, string>;
  /** The columns that folds read. A key's column may change its type, as long as that loses nothing. */
  private readonly folded: readonly string[];
  private readonly keys = new KeyTable();
  private readonly order: KeyOrder;
  /** Until there are rows, each batch's types replace those before. */
  private plan: Plan | undefined;
  private rows = 0;
  private isBroken = false;

  constructor(readonly spec: Spec) {
    this.names = namesIn(spec);
    this.folded = [...namesIn({ ...spec, by: [] }).keys()];
    this.order = new KeyOrder(spec.by);
  }

  get groups(): number {
    return this.spec.by.length > 0 ? this.keys.count : 1;
  }

  /** A batch that is refused changes nothing, unless `fuses` lets arithmetic that has been put off go straight into the folds. */
  add(given: Batch, fuses = false): void {
    outsideFusion(() => {
      this.checkWhole();
      if (given.rows === 0 && this.rows > 0) return;
      const { by, where } = this.spec;
      const plan = this.rows > 0 ? (this.plan as Plan) : this.planFor(given);
      const columns = new Map(given.columns);
      for (const column of fuses ? [] : columns.values()) if (column instanceof View) settled(column);
      for (const name of this.folded)
        columns.set(name, inType(columns.get(name) as Column, plan.types.get(name) as ColumnType, name));
      const batch = { rows: given.rows, columns };
      const positions = where === undefined ? undefined : truePositions(columns.get(where) as View);
      const counted = positions?.size ?? batch.rows;
      const chosen = counted < batch.rows ? positions : undefined;
      const keys = by.map((name) => given.columns.get(name) as Column);
      const taken = chosen && keys.map((key) => rowsAt(key, chosen));
      const numberRows = counted > 0 ? this.prepareKeys(taken ?? keys) : undefined;
      const steps = counted > 0 ? plan.stores.map((store) => store.prepare(batch)) : [];
      this.change(plan, batch.rows, (firstRow) => {
        if (!numberRows) return;
        this.order.learn(keys);
        const numbers = numberRows();
        const codes = chosen ? spread(numbers, chosen, batch.rows) : numbers;
        const rows = {
          codes,
          groups: this.groups,
          firstRow,
          hasLeftOut: chosen !== undefined,
          additions: [] as Addition[],
        };
        for (const step of steps) step(rows);
        accumulate(rows.additions, rows, fuses);
        const copies = taken?.map((key) => (key instanceof View ? key : key.codes)) ?? [];
        for (const spent of [numbers, codes, positions, ...copies, ...takeWorkedOut(batch)])
          if (spent) dispose(spent);
      });
    });
  }

  /** Undefined before the first batch. */
  content(): Content | undefined {
    const { plan, rows, groups } = this;
    this.checkWhole();
    if (!plan) return undefined;
    const keys = this.keys.count > 0 ? [...this.keys.keys().values()] : [];
    const stores = plan.stores.map((store) => store.content(groups));
    return { types: plan.types, rows, keys, orders: this.order.given, stores };
  }

  /** Its rows come after those so far. `check` is for content from outside, and is given the stores and the number of groups. */
  merge(content: Content, check?: (stores: readonly Store[], groups: number) => void): void {
    outsideFusion(() => {
      this.checkWhole();
      const { types, keys } = content;
      if (content.rows === 0 && this.plan) return;
      const plan = this.rows > 0 ? (this.plan as Plan) : new Plan(this.spec, types);
      const odd = this.folded.find((name) => types.get(name) !== plan.types.get(name));
      if (odd !== undefined)
        throw otherType(odd, plan.types.get(odd) as ColumnType, types.get(odd) as ColumnType);
      const count = this.spec.by.length > 0 ? (keys.length > 0 ? lengthOf(keys[0]) : 0) : 1;
      check?.(plan.stores, count);
      const numberRows = count > 0 ? this.prepareKeys(keys) : undefined;
      this.change(plan, content.rows, (firstRow) => {
        if (!numberRows) return;
        this.order.adopt(content.orders);
        const places: Grouped = { codes: numberRows(), groups: this.groups, firstRow };
        plan.stores.forEach((store, i) => {
          store.merge(content.stores[i], places);
        });
      });
    });
  }

  /** If it `isLast`, the key table goes first, and the result gets its memory. */
  result(isLast = false): [string, PublicColumn][] {
    return outsideFusion(() => {
      this.checkWhole();
      const { spec, groups } = this;
      const { types, measures } = this.plan ?? new Plan(spec, this.assumedTypes());
      const keys = groups > 0 ? [...this.keys.keys().values()] : [];
      if (isLast) this.keys.clear();
      const sorted = this.order.sort(keys, types);
      const refuse = (flags: View, fault: string): void => {
        if (countTrue(flags) === 0) return;
        const place = Number(foldAll('argmax', rowsAt(flags, sorted.order) as View, INT64));
        throw new ValueError(
          `${spec.by.length > 0 ? `the group ${sorted.describe(place)}` : 'the table'} ${fault}`,
        );
      };
      const results = spec.folds.map(({ name }, i): [string, PublicColumn] => {
        const values = forFold(name, () => measures[i]({ groups, refuse }));
        const inOrder = rowsAt(values, sorted.order);
        if (values instanceof View) dispose(values);
        return [name, toPublic(inOrder)];
      });
      return [...spec.by.map((name, i): [string, PublicColumn] => [name, sorted.columns[i]]), ...results];
    });
  }

  close(): void {
    outsideFusion(() => {
      this.keys.clear();
      for (const store of this.plan?.stores ?? []) store.close();
    });
  }

  private checkWhole(): void {
    if (this.isBroken)
      throw new ValueError('an earlier call failed halfway, for lack of memory, and has spoilt the state');
  }

  private change(plan: Plan, rows: number, work: (firstRow: number) => void): void {
    [this.plan, this.isBroken] = [plan, true];
    work(this.rows);
    [this.rows, this.isBroken] = [this.rows + rows, false];
  }

  private prepareKeys(keys: readonly Column[]): () => View | undefined {
    const { by } = this.spec;
    if (by.length === 0) return () => undefined;
    const known = this.keys.count > 0 ? this.keys.types() : [];
    keys.forEach((key, i) => {
      const [type = typeOf(key), own] = [known.at(i), typeOf(key)];
      const isGaps = !(key instanceof View) && countsNoText(key, type);
      const kindOf = (each: ColumnType): unknown =>
        each === 'text' ? each : isTime(each) ? each.kind : 'number';
      if (kindOf(type) !== kindOf(own) && !isGaps) throw otherType(by[i], type, own);
    });
    return this.keys.prepare(new Map(by.map((name, i) => [name, keys[i]])));
  }

  /** An empty list has no type of its own. */
  private planFor({ columns, rows }: Batch): Plan {
    const flags = this.assumedTypes();
    const types = [...this.names.keys()].map((name): [string, ColumnType] => [
      name,
      rows === 0 && flags.get(name) === BOOL ? BOOL : typeOf(columns.get(name) as Column),
    ]);
    return new Plan(this.spec, new Map(types));
  }

  private assumedTypes(): Types {
    const { where, folds } = this.spec;
    const flags = [where, ...folds.map((fold) => fold.where)];
    return new Map([...this.names.keys()].map((name) => [name, flags.includes(name) ? BOOL : FLOAT64]));
  }
}

function countsNoText(key: Exclude<Column, View>, type: ColumnType): boolean {
  return type !== 'text' && countTrue(hasText(key)) === 0;
}

/** A code for each row: those of the chosen ones, and -1 for the rest. */
function spread(numbers: View | undefined, chosen: View, rows: number): View {
  const codes = copyInto(allocate([rows], INT32), scalarView(-1, INT32, 'codes'));
  scatterInto(codes, [chosen], numbers ?? scalarView(0, INT32, 'codes'));
  return codes;
}
