// What is kept of the rows for a table's folds. Several folds may share a store.

import { progression, truePositions } from '../compute/indexing/indices.js';
import { joinAlong } from '../compute/indexing/join.js';
import { scatterInto } from '../compute/indexing/scatter.js';
import { takeAlong } from '../compute/indexing/take.js';
import { KeyTable } from '../compute/keys/key-table.js';
import { countsOf } from '../compute/keys/key.js';
import { lengthOf, rowsAt, toColumn, type Column } from '../compute/keys/row-keys.js';
import { foldAll } from '../compute/numeric/fold-all.js';
import { wrap } from '../args/brand.js';
import type { FoldSettings } from '../folds/drivers.js';
import { standInFor } from '../folds/keyed-ops.js';
import { damaged, valuesOf } from '../lasting/saved.js';
import { checkContent, Sketch, type SketchContent } from '../lasting/sketch.js';
import { accumulate, States, type Addition, type Grouped, type Terms } from '../lasting/states.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { asDType, copyInto, copyOf, flatRun, reshaped } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { mapped } from '../memory/mapping.js';
import { BOOL, FLOAT64, INT32, INT64, OBJECT, UINT64, type DTypeInfo } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import { View } from '../view/view.js';
import { typeOf, type Batch, type ColumnType } from './batch.js';

/** Works something out from a batch. The same `id` means the same result. */
export interface Source<Value> {
  readonly id: string;
  of(batch: Batch): Value;
}

export type Mask = Source<View> | undefined;

export interface Rows extends Grouped {
  /** Whether some codes are -1. */
  readonly hasLeftOut: boolean;
  /** They are made together, once all stores have had the rows. */
  readonly additions: Addition[];
}

export interface Store {
  /** Gives what adds the batch. This part changes nothing, and that one refuses nothing. */
  prepare(batch: Batch): (rows: Rows) => void;
  /** All that it holds, as columns. Stored states have these. */
  content(groups: number): Column[];
  /** Refuses content from outside that is not that of so many groups. */
  check(content: readonly Column[], groups: number): void;
  /** `places` has the number here of each of the content's groups. */
  merge(content: readonly Column[], places: Grouped): void;
  close(): void;
}

function checkForm(
  content: readonly Column[],
  types: readonly ColumnType[],
  lengths: readonly number[],
): void {
  const fits = (column: Column, i: number): boolean =>
    lengthOf(column) === lengths[i] && (lengths[i] === 0 || typeOf(column) === types[i]);
  if (content.length !== types.length || !content.every(fits))
    throw damaged('an array is not one that its fold needs');
}

function checkGroups(codes: View, groups: number): void {
  if (codes.size > 0 && (Number(foldAll('min', codes)) < 0 || Number(foldAll('max', codes)) >= groups))
    throw damaged('a group is out of range');
}

function codesOf({ codes }: Grouped, rows: number): View {
  return codes ?? allocateZeros([rows], INT32);
}

/** Undefined if all rows count. */
function positionsOf({ codes, hasLeftOut }: Rows, mask: View | undefined): View | undefined {
  const counted = hasLeftOut ? mapped('lessEqual', INT32, 0, codes as View) : undefined;
  const both = counted && mask ? mapped('logicalAnd', BOOL, counted, mask) : (counted ?? mask);
  return both && truePositions(both);
}

export class StateStore implements Store {
  readonly states: States;

  constructor(
    settings: FoldSettings,
    private readonly termsOf: (batch: Batch) => Terms,
  ) {
    this.states = new States(settings);
  }

  prepare(batch: Batch): (rows: Rows) => void {
    const terms = this.termsOf(batch);
    return ({ additions }) => additions.push([this.states, terms]);
  }

  content(groups: number): Column[] {
    return [flatRun(this.states.of(groups))];
  }

  check(content: readonly Column[], groups: number): void {
    checkForm(content, [UINT64], [groups * this.states.kernel.lastingWords]);
  }

  merge([words]: readonly Column[], places: Grouped): void {
    const width = this.states.kernel.lastingWords;
    this.states.merge(reshaped(words as View, [lengthOf(words) / width, width]), places);
  }

  close(): void {
    this.states.close();
  }
}

/** The value in each group's first or last row. */
export class PickStore implements Store {
  private readonly rows: StateStore;
  private values: View;

  constructor(
    kernel: string,
    private readonly type: ColumnType,
    private readonly column: Source<Column>,
    mask: Mask,
  ) {
    this.rows = new StateStore({ kernel, work: FLOAT64 }, (batch) => ({
      a: standInFor({ shape: [batch.rows] }),
      mask: mask?.of(batch),
    }));
    this.values = allocate([0], type === 'text' ? OBJECT : type);
  }

  /** Each group's row, or -1. */
  rowsOf(groups: number): View {
    return this.rows.states.finish(groups)[0];
  }

  picked(groups: number): Column {
    const values = copyOf(this.room(groups));
    return this.type === 'text' ? toColumn(wrap(values), 'values') : values;
  }

  prepare(batch: Batch): (rows: Rows) => void {
    const [add, column] = [this.rows.prepare(batch), this.column.of(batch)];
    return (rows) => {
      const additions: Addition[] = [];
      add({ ...rows, additions });
      accumulate(additions, rows);
      const { codes, groups, firstRow } = rows;
      const touched = codes && groups > batch.rows ? copyOf(codes, INT64) : progression(0, groups);
      const places = mapped('subtract', INT64, this.chosenBy(touched, groups), firstRow);
      // A row that is left out has the code -1.
      const fresh = truePositions(mapped('lessEqual', INT64, 0, mapped('minimum', INT64, places, touched)));
      this.put(takeAlong(touched, fresh), rowsAt(column, takeAlong(places, fresh)), groups);
      for (const spent of [touched, places, fresh]) dispose(spent);
    };
  }

  content(groups: number): Column[] {
    return [...this.rows.content(groups), this.picked(groups)];
  }

  check(content: readonly Column[], groups: number): void {
    checkForm(content, [UINT64, this.type], [groups, groups]);
  }

  merge([words, values]: readonly Column[], places: Grouped): void {
    const [rows, touched] = [copyOf(words as View, INT64), flatRun(codesOf(places, lengthOf(words)), INT64)];
    this.rows.merge([words], places);
    const chosen = mapped('subtract', INT64, this.chosenBy(touched, places.groups), places.firstRow);
    const fresh = truePositions(mapped('equal', INT64, chosen, mapped('maximum', INT64, rows, 0)));
    this.put(takeAlong(touched, fresh), rowsAt(values, fresh), places.groups);
  }

  close(): void {
    this.rows.close();
    dispose(this.values);
  }

  private room(groups: number): View {
    const old = this.values;
    if (groups > old.size) {
      this.values = allocateZeros([Math.max(groups, 2 * old.size)], old.dtype);
      if (old.dtype === OBJECT) (this.values.data as unknown[]).fill(null);
      copyInto(sliceAxis(this.values, 0, 0, old.size), old);
    }
    return sliceAxis(this.values, 0, 0, groups);
  }

  /** The row of each of these groups, or -1. */
  private chosenBy(touched: View, groups: number): View {
    return asDType(takeAlong(flatRun(this.rows.states.of(groups)), touched, 0, 'clip'), INT64);
  }

  private put(touched: View, values: Column, groups: number): void {
    if (touched.size > 0) scatterInto(this.room(groups), [touched], valuesOf(values));
  }
}

/** Each distinct pair of a group and a value. */
export class DistinctStore implements Store {
  private readonly pairs = new KeyTable();

  constructor(
    private readonly type: ColumnType,
    private readonly column: Source<Column>,
    private readonly mask: Mask,
  ) {}

  counts(groups: number): View {
    return countsOf({
      codes: (this.pairs.keys(['group']).get('group') as View | undefined) ?? allocate([0], INT32),
      count: groups,
    });
  }

  prepare(batch: Batch): (rows: Rows) => void {
    const [column, mask] = [this.column.of(batch), this.mask?.of(batch)];
    return (rows) => {
      const [positions, codes] = [positionsOf(rows, mask), codesOf(rows, batch.rows)];
      this.add([codes, column].map((each) => (positions ? rowsAt(each, positions) : each)));
    };
  }

  content(): Column[] {
    return this.pairs.count > 0
      ? [...this.pairs.keys().values()]
      : [allocate([0], INT32), allocate([0], INT32)];
  }

  check(content: readonly Column[], groups: number): void {
    checkForm(
      content,
      [INT32, this.type],
      content.map(() => lengthOf(content[0])),
    );
    checkGroups(content[0] as View, groups);
  }

  merge([groups, values]: readonly Column[], { codes }: Grouped): void {
    if (lengthOf(groups) > 0)
      this.add([codes ? takeAlong(codes, flatRun(groups as View, INT64)) : groups, values]);
  }

  close(): void {
    this.pairs.clear();
  }

  private add([group, value]: readonly Column[]): void {
    if (lengthOf(group) > 0) dispose(this.pairs.numberRows(new Map(Object.entries({ group, value }))));
  }
}

/** One value for each row that counts. With no column, the row's group. */
export class ValueStore implements Store {
  private parts: View[] = [];

  constructor(
    private readonly dtype: DTypeInfo,
    private readonly column?: Source<View>,
  ) {}

  get values(): View {
    const { parts } = this;
    if (parts.length !== 1) {
      const all = allocate([parts.reduce((total, { size }) => total + size, 0)], this.dtype);
      this.parts = [all];
      parts.reduce((start, part) => {
        copyInto(sliceAxis(all, 0, start, part.size), part);
        dispose(part);
        return start + part.size;
      }, 0);
    }
    return this.parts[0];
  }

  prepare(batch: Batch): (rows: Rows) => void {
    const given = this.column?.of(batch);
    return (rows) => {
      const [values, positions] = [given ?? (rows.codes as View), positionsOf(rows, undefined)];
      this.push(positions ? takeAlong(values, positions) : copyOf(values));
    };
  }

  content(): Column[] {
    return [this.values];
  }

  check(content: readonly Column[], groups: number): void {
    checkForm(content, [this.dtype], content.map(lengthOf));
    if (!this.column) checkGroups(content[0] as View, groups);
  }

  merge([values]: readonly Column[], { codes }: Grouped): void {
    if (lengthOf(values) > 0)
      this.push(
        this.column ? copyOf(values as View) : takeAlong(codes as View, flatRun(values as View, INT64)),
      );
  }

  close(): void {
    this.parts.splice(0).forEach(dispose);
  }

  /** Short parts are joined, since each costs the heap more than a few values do. */
  private push(part: View): void {
    const last = this.parts.at(-1);
    if (last && last.size + part.size <= 1024) this.parts[this.parts.length - 1] = joinAlong([last, part], 0);
    else this.parts.push(part);
  }
}

export class SketchStore implements Store {
  readonly sketch: Sketch;

  constructor(
    relativeError: number,
    skipsNan: boolean,
    private readonly column: Source<View>,
    private readonly mask: Mask,
  ) {
    this.sketch = new Sketch(relativeError, skipsNan);
  }

  prepare(batch: Batch): (rows: Rows) => void {
    const [values, mask] = [this.column.of(batch), this.mask?.of(batch)];
    return (rows) => {
      const codes = mask ? mapped('select', INT32, mask, rows.codes ?? 0, -1) : rows.codes;
      this.sketch.add(values, { ...rows, codes });
    };
  }

  content(groups: number): Column[] {
    const { cells, counts, min, max } = this.sketch.content(groups);
    return [cells, counts, min, max];
  }

  check(content: readonly Column[], groups: number): void {
    const size = content.length > 0 ? lengthOf(content[0]) : 0;
    checkForm(content, [INT64, INT64, FLOAT64, FLOAT64], [size, size, groups, groups]);
    checkContent(toContent(content), groups);
  }

  merge(content: readonly Column[], places: Grouped): void {
    this.sketch.merge(toContent(content), places);
  }

  close(): void {
    this.sketch.close();
  }
}

function toContent(content: readonly Column[]): SketchContent {
  const [cells, counts, min, max] = content as View[];
  return { cells, counts, min, max };
}
