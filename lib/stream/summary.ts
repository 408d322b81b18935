// The engine's states behind a RunningStats, for each of its groups, and the arrays that its JSON has of them.

import { progression } from '../compute/indexing/indices.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import { damaged } from '../lasting/saved.js';
import { accumulate, States, type Grouped } from '../lasting/states.js';
import { allocate, allocateZeros, scalarView } from '../memory/allocate.js';
import { asDType, copyInto, flatRun, reshaped } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import {
  accumulatorOf,
  FLOAT64,
  INT32,
  INT64,
  Kind,
  UINT64,
  widestOf,
  type DTypeInfo,
} from '../view/dtypes.js';
import { sliceView } from '../view/slicing.js';
import { viewOfStorage, type View } from '../view/view.js';

/**
 * All are float64, but for `min` and `max`, and the `sum` of integers. The sum of floats is `sum + lost`, the mean is
 * `pivot + shift`, and `squares` adds up the squared distances from it.
 */
export const FIELDS = ['count', 'sum', 'lost', 'min', 'max', 'pivot', 'shift', 'squares'] as const;
/** The words of the two states that those arrays would round. JSON from earlier releases lacks them. */
export const EXACT_FIELDS = ['totals', 'moments'] as const;

export type Fields = Record<(typeof FIELDS)[number], View> &
  Partial<Record<(typeof EXACT_FIELDS)[number], View>>;

export class Summary {
  private readonly states: Record<'count' | 'min' | 'max' | 'totals' | 'moments', States> & {
    wrapping?: States;
  };

  constructor(
    readonly dtype: DTypeInfo,
    private readonly skipsNan: boolean,
  ) {
    const of = (kernel: string, work = FLOAT64): States => new States({ kernel, work, skipsNan });
    this.states = {
      count: of('count'),
      min: of('min', widestOf(dtype)),
      max: of('max', widestOf(dtype)),
      totals: of('sum'),
      moments: of('var'),
      ...(dtype.kind !== Kind.Float && { wrapping: of('sum', INT64) }),
    };
  }

  add(a: View, rows: Grouped): void {
    accumulate(
      Object.values(this.states).map((states) => [states, { a }]),
      rows,
    );
  }

  /** For rows with no key, whose columns are a group each. */
  addColumns(a: View): void {
    const [[rows, groups], { count }] = [a.shape, this.states];
    const countsAll = !this.skipsNan || this.dtype.kind !== Kind.Float;
    if (countsAll)
      count.merge(scalarView(rows, UINT64, 'a').with([groups, 1], [0, 0]), {
        codes: undefined,
        groups,
        firstRow: 0,
      });
    for (const states of Object.values(this.states)) if (states !== count || !countsAll) states.addColumns(a);
  }

  merge(other: Summary, groups: number, places: Grouped): void {
    const others = Object.values(other.states);
    Object.values(this.states).forEach((states, i) => {
      states.merge(others[i].of(groups), places);
    });
  }

  count(groups: number): View {
    return asDType(this.states.count.finish(groups)[0], INT64);
  }

  sum(groups: number): View {
    const { wrapping, totals } = this.states;
    return wrapping
      ? asDType(wrapping.finish(groups)[0], accumulatorOf(this.dtype))
      : totals.finish(groups)[0];
  }

  extreme(which: 'min' | 'max', groups: number): View {
    return asDType(this.states[which].finish(groups)[0], this.dtype);
  }

  mean(groups: number): View {
    return mapped('divide', FLOAT64, this.states.totals.finish(groups)[0], this.count(groups));
  }

  variance(groups: number, ddof: number): View {
    return this.states.moments.finish(groups, {
      kernel: 'var',
      work: FLOAT64,
      skipsNan: this.skipsNan,
      option: ddof,
    })[0];
  }

  /** Each has the groups along its first axis. */
  toFields(groups: number): Fields {
    const [count, zeros] = [asDType(this.count(groups), FLOAT64), allocateZeros([groups], FLOAT64)];
    const unlessEmpty = (values: View): View => mapped('select', FLOAT64, count, values, zeros);
    return {
      count,
      sum: this.sum(groups),
      lost: zeros,
      min: this.extreme('min', groups),
      max: this.extreme('max', groups),
      pivot: unlessEmpty(this.mean(groups)),
      shift: zeros,
      squares: unlessEmpty(mapped('multiply', FLOAT64, this.variance(groups, 0), count)),
      totals: this.states.totals.of(groups),
      moments: this.states.moments.of(groups),
    };
  }

  /** The usual fields have one axis. */
  static fromFields(fields: Fields, skipsNan: boolean): Summary {
    const { count, sum, min, max, totals, moments } = fields;
    const summary = new Summary(min.dtype, skipsNan);
    const { states } = summary;
    const groups = count.size;
    const isWhole = mapped('equal', FLOAT64, count, mapped('trunc', FLOAT64, mapped('abs', FLOAT64, count)));
    const dtypes = {
      min: min.dtype,
      max: min.dtype,
      sum: states.wrapping ? accumulatorOf(min.dtype) : FLOAT64,
    };
    if (
      FIELDS.some((field) => fields[field].dtype !== (Reflect.get(dtypes, field) ?? FLOAT64)) ||
      min.dtype.kind > Kind.Float
    )
      throw damaged('an array has another dtype');
    if (countTrue(isWhole) < groups) throw damaged('a count is out of range');
    const rows = { codes: flatRun(progression(0, groups), INT32), groups, firstRow: 0 };
    const merge = (own: States | undefined, words: View): void => {
      if (own && (words.dtype !== UINT64 || words.size !== groups * own.kernel.lastingWords))
        throw damaged('an array is not one that its fold needs');
      own?.merge(reshaped(words, [groups, own.kernel.lastingWords]), rows);
    };
    merge(states.count, asDType(count, UINT64));
    if (states.wrapping) merge(states.wrapping, asDType(sum, UINT64));
    accumulate(
      [
        [states.min, { a: min }],
        [states.max, { a: max }],
      ],
      rows,
    );
    merge(states.moments, moments ?? momentsOf(fields));
    if (totals) merge(states.totals, totals);
    else {
      // A total that is NaN came from infinities, and must not be skipped.
      const all = new States({ kernel: 'sum', work: FLOAT64 });
      for (const a of partsOfTotal(fields)) accumulate([[all, { a }]], rows);
      merge(states.totals, all.of(groups));
    }
    return summary;
  }
}

/** Terms that add up to the total. A sum of integers may have wrapped, and the mean then has to serve. */
function partsOfTotal({ count, sum, lost, pivot, shift }: Fields): View[] {
  if (sum.dtype === FLOAT64) return [sum, lost];
  const [rough, rest] = [pivot, shift].map((part) => mapped('multiply', FLOAT64, part, count));
  const isExact = mapped('less', FLOAT64, mapped('abs', FLOAT64, rough), 2 ** 53);
  return [mapped('select', FLOAT64, isExact, sum, rough), mapped('select', FLOAT64, isExact, 0, rest)];
}

/** As `Staged` in native/folds/lasting.h has them: no recent terms, and then the origin and the sums of powers of the earlier ones. */
function momentsOf({ count, pivot, shift, squares }: Fields): View {
  const distances = mapped('multiply', FLOAT64, count, shift);
  const powers = mapped('add', FLOAT64, squares, mapped('multiply', FLOAT64, distances, shift));
  const words = allocate([count.size, 8], FLOAT64);
  [NaN, 0, 0, 0, pivot, count, distances, powers].forEach((values, place) =>
    copyInto(
      sliceView(words, [':', place]),
      typeof values === 'number' ? scalarView(values, FLOAT64, 'a') : values,
    ),
  );
  const { buffer, byteOffset } = words.data as Float64Array;
  return viewOfStorage(new BigUint64Array(buffer, byteOffset, words.size), UINT64);
}
