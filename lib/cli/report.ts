// The figures for a table, as plain data.

import * as np from '../index.js';

import { wrap } from '../args/brand.js';
import { describe, expected } from '../base/errors.js';
import { KeyTable } from '../compute/keys/key-table.js';
import { toColumn, type Column, type KeyColumns } from '../compute/keys/row-keys.js';
import { headroom } from '../memory/headroom.js';
import { Accumulation } from '../table/accumulation.js';
import { nameOfType, typeOf, type Batch, type PublicColumn } from '../table/batch.js';
import { toSpec } from '../table/spec.js';
import { BOOL } from '../view/dtypes.js';
import { View } from '../view/view.js';
import { FiguresOf, Histogram, NO_FIGURES, RELATIVE_ERROR, type Figures } from './figures.js';
import type { Table } from './tables.js';
import { valuesOf, type Value } from './values.js';

export type ColumnReport = { readonly name: string; readonly type: string; readonly missing: number } & (
  | (Figures & { readonly histogram: { readonly edges: Value[]; readonly counts: number[] } })
  /** `distinct` is null if there are too many to count. */
  | {
      readonly distinct: number | null;
      readonly commonest: { readonly value: Value; readonly count: number }[];
    }
);

export interface GroupReport {
  readonly key: Readonly<Record<string, Value>>;
  readonly rows: number;
  readonly columns: Readonly<Record<string, Figures & { readonly missing: number }>>;
}

export interface Report {
  readonly file: string;
  readonly rows: number;
  readonly columns: ColumnReport[];
  /** Of the quantiles, unless they are exact. */
  readonly relativeError?: number;
  /** The largest first. */
  readonly groups?: GroupReport[];
  readonly groupCount?: number;
}

export interface Wanted {
  readonly by: readonly string[];
  readonly mostValues: number;
  readonly mostGroups: number;
  readonly approximates: boolean;
}

/** Exact figures hold every value. These include the room that they need to grow and to be sorted. */
const BYTES = { value: 16, sorting: 30, label: 200 };
export const MOST_COUNTED = 100_000;

/** Up to half of what the machine or the container has left. */
function fits(bytes: number): boolean {
  return bytes <= Math.max(32 * 2 ** 20, 2 * headroom());
}

function isMeasure(column: Column): column is View {
  return column instanceof View && column.dtype !== BOOL;
}

/** How many rows each key has. */
class Tally {
  private readonly state: Accumulation;

  constructor(private readonly names: readonly string[]) {
    this.state = new Accumulation(
      toSpec({ by: names.map((_, i) => `key ${i}`), folds: { rows: ['count'] } }),
    );
  }

  get count(): number {
    return this.state.groups;
  }

  add({ rows, columns }: Batch): void {
    this.state.add({
      rows,
      columns: new Map(this.names.map((name, i) => [`key ${i}`, columns.get(name) as Column])),
    });
  }

  result(): { keys: PublicColumn[]; rows: np.NDArray<'float64'> } {
    const keys = this.state.result().map(([, column]) => column);
    return { rows: (keys.pop() as np.NDArray).astype('float64'), keys };
  }
}

class Labels {
  private tally: Tally | undefined;
  private readonly known: Accumulation;

  constructor(
    private readonly name: string,
    private readonly approximates: boolean,
  ) {
    this.tally = new Tally([name]);
    this.known = new Accumulation(toSpec({ folds: { known: ['count', name] } }));
  }

  add(batch: Batch): void {
    this.known.add(batch);
    this.tally?.add(batch);
    const count = this.tally?.count ?? 0;
    if (count > MOST_COUNTED && (this.approximates || !fits(count * BYTES.label))) this.tally = undefined;
  }

  result(rows: number, top: number): Omit<Extract<ColumnReport, { commonest: unknown }>, 'name' | 'type'> {
    const missing = rows - Number(this.known.result()[0][1].get(0));
    if (!this.tally) return { missing, distinct: null, commonest: [] };
    const { keys, rows: counts } = this.tally.result();
    const distinct = counts.size - Math.sign(missing);
    const [most, which] = np.topK(counts.slice(`:${distinct}`), top);
    return {
      missing,
      distinct,
      commonest: valuesOf(keys[0].take(which)).map((value, i) => ({ value, count: most.get(i) })),
    };
  }
}

interface Survey {
  rows: number;
  readonly types: ReadonlyMap<string, string>;
  readonly columns: ReadonlyMap<string, Histogram | Labels>;
  readonly groups: Tally | undefined;
}

function startSurvey({ columns }: Batch, by: readonly string[], approximates: boolean): Survey {
  const unknown = by.find((name) => !columns.has(name));
  if (unknown !== undefined) {
    const known = [...columns.keys()].slice(0, 30).map((each) => describe(each));
    throw new np.ValueError(expected('--by', `one of ${known.join(', ')}`, describe(unknown)));
  }
  return {
    rows: 0,
    types: new Map(Array.from(columns, ([name, column]) => [name, nameOfType(typeOf(column))])),
    columns: new Map(
      Array.from(columns, ([name, column]) => [
        name,
        isMeasure(column) ? new Histogram(column.dtype.name) : new Labels(name, approximates),
      ]),
    ),
    groups: by.length > 0 ? new Tally(by) : undefined,
  };
}

function survey(table: Table, by: readonly string[], approximates: boolean): Survey {
  let found!: Survey;
  for (const [batch, isFirst] of table.scan()) {
    if (isFirst) found = startSurvey(batch, by, approximates);
    found.rows += batch.rows;
    found.groups?.add(batch);
    for (const [name, own] of found.columns) {
      if (own instanceof Labels) own.add(batch);
      else own.widen(wrap(batch.columns.get(name) as View));
    }
  }
  return found;
}

/** The groups that are shown, numbered from the largest. */
class LargestGroups {
  readonly keys: PublicColumn[];
  readonly rows: np.NDArray<'float64'>;
  private readonly table = new KeyTable();

  constructor(
    tally: Tally,
    private readonly by: readonly string[],
    most: number,
  ) {
    const { keys, rows } = tally.result();
    const [counts, largest] = np.topK(rows, Math.min(most, rows.size));
    [this.rows, this.keys] = [counts, keys.map((key) => key.take(largest))];
    this.table.numberRows(this.keyOf((i) => toColumn(this.keys[i], 'by')));
  }

  /** Where the rows of those groups are, and their numbers. */
  find({ columns }: Batch): [positions: np.NDArray, numbers: np.NDArray] {
    const numbers = wrap(this.table.numberRows(this.keyOf((i) => columns.get(this.by[i]) as Column)));
    const positions = np.flatnonzero(numbers.less(this.rows.size));
    return [positions, numbers.take(positions)];
  }

  private keyOf(columnAt: (place: number) => Column): KeyColumns {
    return new Map(this.by.map((_, i) => [String(i), columnAt(i)]));
  }
}

export function reportOn(table: Table, { by, mostValues, mostGroups, approximates }: Wanted): Report {
  const { rows, types, columns, groups } = survey(table, by, approximates);
  const held = [...columns.values()].filter((own) => own instanceof Histogram).length * (groups ? 2 : 1);
  const isExact = !approximates && (held === 0 || fits(rows * (held * BYTES.value + BYTES.sorting)));
  const largest = groups && new LargestGroups(groups, by, mostGroups);
  const measures = [...columns].flatMap(([name, histogram]) => {
    if (histogram instanceof Labels) return [];
    const figures = (): FiguresOf => new FiguresOf(types.get(name) as np.DType, isExact, histogram);
    return [
      { name, histogram, whole: figures(), byGroup: largest && !by.includes(name) ? figures() : undefined },
    ];
  });
  if (measures.length > 0 && rows > 0)
    for (const [batch] of table.scan()) {
      const [none, shown] = [np.zeros(batch.rows, { dtype: 'int8' }), largest?.find(batch)];
      for (const { name, histogram, whole, byGroup } of measures) {
        const column = wrap(batch.columns.get(name) as View);
        histogram.count(column);
        whole.update(column, none);
        if (shown) byGroup?.update(column.take(shown[0]), shown[1]);
      }
    }
  const wholes = new Map(measures.map(({ name, whole }) => [name, whole]));
  const reports = Array.from(columns, ([name, own]): ColumnReport => {
    const heading = { name, type: types.get(name) as string };
    if (own instanceof Labels) return { ...heading, ...own.result(rows, mostValues) };
    return { ...heading, ...(wholes.get(name)?.result().at(0) ?? NO_FIGURES), histogram: own.result() };
  });
  const report = {
    file: table.title,
    rows,
    columns: reports,
    ...(!isExact && { relativeError: RELATIVE_ERROR }),
  };
  if (!largest) return report;
  const keys = largest.keys.map(valuesOf);
  const figures = measures.flatMap(({ name, byGroup }) =>
    byGroup ? [[name, byGroup.result()] as const] : [],
  );
  const shown = Array.from(largest.rows.toTypedArray(), (count, group) => ({
    key: Object.fromEntries(by.map((name, i) => [name, keys[i][group]])),
    rows: count,
    columns: Object.fromEntries(figures.map(([name, all]) => [name, all[group]])),
  }));
  return { ...report, groupCount: groups.count, groups: shown };
}
