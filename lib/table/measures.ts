// How each kind of fold makes its column of the result, from the stores that it asks for.

import * as np from '../index.js';

import type { ReduceOp } from '../../types/addon.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { toFlag, type Options } from '../args/options.js';
import { describe, OverflowError, typeError } from '../base/errors.js';
import { progression } from '../compute/indexing/indices.js';
import type { Column } from '../compute/keys/row-keys.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import { mapTimes, natLast } from '../compute/times/time-arithmetic.js';
import { overflowError, toAccuracy } from '../folds/accuracy.js';
import type { Fold } from '../folds/descriptor.js';
import { toFoldJob } from '../folds/keyed-ops.js';
import { toInitial } from '../folds/reduce.js';
import { settingsOf, toNumbers } from '../folds/statistics.js';
import { HALVES, meanOfHalves } from '../folds/time-folds.js';
import { PRECISIONS } from '../folds/totals.js';
import { toRelativeError } from '../lasting/sketch.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { asDType, copyOf, reshaped } from '../memory/copying.js';
import { mapped, retyped, setWhere, ticksOf } from '../memory/mapping.js';
import { Categorical } from '../ndarray/categorical.js';
import { BOOL, FLOAT64, INT32, INT64, isTime, Kind, OBJECT, type DTypeInfo } from '../view/dtypes.js';
import { NAT } from '../view/times.js';
import type { View } from '../view/view.js';
import { bothOf, changed, derived, ROWS, type Inputs } from './inputs.js';
import type { FoldSpec } from './spec.js';
import { DistinctStore, PickStore, SketchStore, ValueStore, type Mask, type Source } from './stores.js';

/** On the error for a text column where numbers are needed: its name. */
export const TEXT_COLUMN = Symbol('text column');

export interface Ending {
  readonly groups: number;
  /** Throws if any group is flagged, and names the first. */
  refuse(flags: View, fault: string): void;
}

/** Gives an entry for each group, in the order of their numbers. */
export type Measure<Result extends Column = Column> = (ending: Ending) => Result;

const NO_ELEMENT = 'has no element to choose from';

function callFold({ fold, options: { q, ...own } }: FoldSpec, arrays: readonly View[], more: Options): View {
  const func = Reflect.get(np, fold) as (...args: unknown[]) => unknown;
  return toView(
    func(...arrays.map((each) => wrap(each)), ...(q === undefined ? [] : [q]), { ...own, ...more }),
    'result',
  );
}

/** The function itself checks the options and the dtypes, on one row, and so gives the result's dtype. */
export function resultDTypeOf(spec: FoldSpec, dtypeOf: (name: string) => DTypeInfo): DTypeInfo {
  const sample = (name: string): View => copyOf(progression(1, 1), dtypeOf(name));
  const weights = spec.weights === undefined ? {} : { weights: wrap(sample(spec.weights)) };
  return callFold(spec, spec.columns.map(sample), { ...weights, by: new Int32Array(1) }).dtype;
}

class Planner {
  private readonly name: string;
  private readonly mask: Mask;
  private readonly a: Source<View>;
  private readonly skipsNan: boolean;

  constructor(
    private readonly spec: FoldSpec,
    private readonly inputs: Inputs,
  ) {
    [this.name] = spec.columns;
    this.mask = inputs.flags(spec.where);
    this.a = inputs.column(this.name);
    this.skipsNan = spec.definition?.fold?.skipsNan === true || toFlag(spec.options.skipNan, 'skipNan');
  }

  plan(): Measure {
    const { spec } = this;
    const fold = spec.definition?.fold;
    if (spec.columns.length === 0) return this.rows(this.mask);
    if (fold?.picks !== undefined) return this.picked(fold.picks);
    if (fold?.gives === 'count' && fold.op !== 'countNonzero')
      return fold.op ? this.known() : this.distinct();
    if (!spec.definition) return this.approximate();
    const result = resultDTypeOf(spec, (name) => this.dtypeOf(name));
    if (!fold) return this.weightedMean(result);
    const op = fold.op as ReduceOp;
    switch (fold.gives) {
      case 'total':
        return this.total(op, result);
      case 'element':
        return this.extreme(op, fold.worst === 'max');
      case 'range':
        return this.range();
      case 'position':
        return this.position(op);
      case 'flag':
      case 'count':
        return this.reduction(op, result, this.a);
      case 'statistic':
        return this.statistic(fold, result);
      case 'quantile':
        return this.fromValues();
    }
  }

  private dtypeOf(name = this.name): DTypeInfo {
    const type = this.inputs.typeOf(name);
    if (type !== 'text') return type;
    const error = typeError(`${this.spec.fold} takes numbers, and column ${describe(name)} is text`);
    throw Object.defineProperty(error, TEXT_COLUMN, { value: name });
  }

  /** As `foldInto` does it by key. `onFailure` is for a group that has no result. */
  private reduction(
    op: ReduceOp,
    work: DTypeInfo,
    source: Source<View>,
    { mask = this.mask, dtype = this.dtypeOf(), initial, onFailure }: Details = {},
  ): Measure<View> {
    const jobOf = (a: View) => toFoldJob(a, a, undefined, { op, work, skipsNan: this.skipsNan, initial });
    const sample = allocateZeros([1], dtype);
    const settings = jobOf(sample) as NonNullable<ReturnType<typeof jobOf>>;
    const terms = (values: View): View => {
      const job = jobOf(values);
      if (!job) throw overflowError(work, undefined);
      return job.a;
    };
    const a = settings.a === sample ? source : changed(source, `${op} ${work.name} ${this.skipsNan}`, terms);
    const states = this.inputs.states(settings, { a, mask });
    return (ending) => {
      const [results, isComplete] = states.finish(ending.groups, settings, settings.initial);
      if (!isComplete) onFailure?.(ending, results);
      return asDType(results, work);
    };
  }

  private rows(mask: Mask, a = ROWS): Measure<View> {
    const states = this.inputs.states({ kernel: 'count', work: FLOAT64, skipsNan: a !== ROWS }, { a, mask });
    return ({ groups }) => asDType(states.finish(groups)[0], INT64);
  }

  private isEmpty(mask: Mask): Measure<View> {
    const rows = this.rows(mask);
    return (ending) => mapped('equal', INT64, rows(ending), 0);
  }

  private knownRows(): Mask {
    return bothOf(this.mask, this.inputs.known(this.name));
  }

  private known(): Measure<View> {
    const type = this.inputs.typeOf(this.name);
    return type !== 'text' && type.kind === Kind.Float
      ? this.rows(this.mask, this.a)
      : this.rows(this.knownRows());
  }

  /** From a fold of the ticks that are not NaT. A group that has a NaT gets one, unless those are skipped. */
  private ofTimes(ticks: Measure<View>, dtype: DTypeInfo, needsOne: boolean): Measure<View> {
    const [known, all] = [this.known(), this.skipsNan ? undefined : this.rows(this.mask)];
    return (ending) => {
      const [results, counts] = [ticksOf(ticks(ending)), known(ending)];
      if (all) setWhere(results, mapped('less', INT64, counts, all(ending)), NAT);
      if (needsOne) setWhere(results, mapped('equal', INT64, counts, 0), NAT);
      return retyped(results, dtype);
    };
  }

  private ticks(): Source<View> {
    return changed(this.a, 'ticks', ticksOf);
  }

  private total(op: ReduceOp, work: DTypeInfo): Measure {
    if (work === OBJECT) throw typeError('dtype: object is not supported here');
    const { options } = this.spec;
    const initial = toInitial(options.initial, work);
    const onFailure = (): never => {
      throw overflowError(work, undefined);
    };
    if (isTime(work)) {
      const ticks = changed(this.a, work.name, (values) => ticksOf(asDType(values, work)));
      const details = { mask: this.knownRows(), dtype: INT64, onFailure };
      const totals = this.ofTimes(this.reduction('checkedSum', INT64, ticks, details), work, false);
      return (ending) => (initial ? mapTimes('add', [totals(ending), initial]) : totals(ending));
    }
    const accuracy = toAccuracy(options, work, PRECISIONS);
    const chosen = accuracy === 'plain' ? op : accuracy === 'checked' ? 'checkedSum' : 'exactSum';
    return this.reduction(chosen, work, this.a, { initial, onFailure });
  }

  private extreme(op: ReduceOp, isLeast: boolean): Measure<View> {
    const dtype = this.dtypeOf();
    const initial = toInitial(this.spec.options.initial, dtype);
    if (isTime(dtype)) {
      const ticks = this.reduction(op, INT64, this.ticks(), { mask: this.knownRows(), dtype: INT64 });
      const ends = this.ofTimes(ticks, dtype, !initial);
      const choose = this.skipsNan ? (isLeast ? 'fmin' : 'fmax') : isLeast ? 'minimum' : 'maximum';
      return (ending) => (initial ? mapTimes(choose, [ends(ending), initial]) : ends(ending));
    }
    const ends = this.reduction(op, dtype, this.a, { initial });
    const mayBeEmpty =
      !initial && dtype.kind < Kind.Float && (this.mask !== undefined || !this.inputs.isKeyed);
    const isEmpty = mayBeEmpty ? this.isEmpty(this.mask) : undefined;
    return (ending) => {
      if (isEmpty) ending.refuse(isEmpty(ending), `${NO_ELEMENT}; give initial, or a float dtype`);
      return ends(ending);
    };
  }

  private range(): Measure {
    const [dtype, ends] = [this.dtypeOf(), [this.extreme('max', false), this.extreme('min', true)]];
    return (ending) => {
      const [greatest, least] = ends.map((end) => end(ending));
      return isTime(dtype)
        ? mapTimes('subtract', [greatest, least])
        : mapped('subtract', dtype, greatest, least);
    };
  }

  private position(op: ReduceOp): Measure {
    const onFailure = (ending: Ending, rows: View): void => {
      ending.refuse(mapped('less', INT64, rows, 0), NO_ELEMENT);
    };
    if (!isTime(this.dtypeOf())) return this.reduction(op, INT64, this.a, { onFailure });
    // NaT is the lowest of ticks, and has to win as NaN does.
    const ticks = op === 'argmax' ? changed(this.ticks(), 'natLast', natLast) : this.ticks();
    return this.reduction(op, INT64, ticks, {
      mask: this.skipsNan ? this.knownRows() : this.mask,
      dtype: INT64,
      onFailure,
    });
  }

  private statistic(fold: Fold, result: DTypeInfo): Measure {
    const { inputs, spec, mask } = this;
    if (isTime(result)) return this.meanOfTimes(result);
    if (result.kind !== Kind.Float)
      return this.quotient(this.reduction('sum', result, this.a), this.rows(mask), result);
    const [a, second] = spec.columns.map((name) =>
      isTime(this.dtypeOf(name)) ? changed(inputs.column(name), 'numbers', toNumbers) : inputs.column(name),
    ) as [Source<View>, Source<View>?];
    const settings = settingsOf(fold, spec.options);
    const mayHaveNan = spec.columns.some((name) => this.dtypeOf(name).kind >= Kind.Float);
    const own = { ...settings, skipsNan: settings.skipsNan && (mayHaveNan || !fold.skipsNan) };
    const states = inputs.states(own, { a, second, mask });
    return ({ groups }) => asDType(states.finish(groups, own)[0], result);
  }

  private quotient(totals: Measure<View>, counts: Measure<View>, result: DTypeInfo): Measure<View> {
    return (ending) => asDType(mapped('divide', FLOAT64, totals(ending), counts(ending)), result);
  }

  private meanOfTimes(dtype: DTypeInfo): Measure {
    const details = { mask: this.knownRows(), dtype: INT64 };
    const halves = HALVES.map((half, i) =>
      this.reduction('sum', INT64, changed(this.a, `half ${i}`, half), details),
    );
    const totals = [...halves, this.known()];
    const means: Measure<View> = (ending) => {
      const parts = totals.map((total) => total(ending));
      if (countTrue(mapped('less', INT64, 2 ** 30, parts[2])) > 0)
        throw new OverflowError('a mean of times takes at most 2^30 of them; cast them to float64');
      return meanOfHalves(parts, dtype);
    };
    return this.ofTimes(means, dtype, true);
  }

  private weightedMean(result: DTypeInfo): Measure {
    const { spec, inputs, a, mask } = this;
    const sumOf = (terms: Source<View>): Measure<View> =>
      this.reduction('sum', FLOAT64, terms, { dtype: FLOAT64 });
    const rows = this.rows(mask);
    if (spec.weights === undefined) return this.quotient(sumOf(a), rows, result);
    const weights = inputs.column(spec.weights);
    const products = derived(`multiply(${a.id},${weights.id})`, (batch) =>
      mapped('multiply', FLOAT64, a.of(batch), weights.of(batch)),
    );
    const totals = sumOf(weights);
    const means = this.quotient(sumOf(products), totals, result);
    return (ending) => {
      ending.refuse(mapped('less', BOOL, totals(ending), rows(ending)), 'has weights that add up to zero');
      return means(ending);
    };
  }

  private picked(kernel: string): Measure {
    const { inputs, name } = this;
    const [type, mask] = [inputs.typeOf(name), this.skipsNan ? this.knownRows() : this.mask];
    const column = inputs.column<Column>(name);
    const store = inputs.store(
      [kernel, column.id, mask?.id],
      () => new PickStore(kernel, type, column, mask),
    );
    return (ending) => {
      const values = store.picked(ending.groups);
      if (type === 'text') return values;
      const isEmpty = mapped('less', INT64, store.rowsOf(ending.groups), 0);
      if (type.kind < Kind.Float) ending.refuse(isEmpty, NO_ELEMENT);
      else setWhere(ticksOf(values as View), isEmpty, isTime(type) ? NAT : NaN);
      return values;
    };
  }

  private distinct(): Measure {
    const { inputs, name } = this;
    const [column, mask] = [inputs.column<Column>(name), this.skipsNan ? this.knownRows() : this.mask];
    const store = inputs.store(
      ['distinct', column.id, mask?.id],
      () => new DistinctStore(inputs.typeOf(name), column, mask),
    );
    return ({ groups }) => store.counts(groups);
  }

  private approximate(): Measure {
    const { a, mask, skipsNan, spec } = this;
    if (isTime(this.dtypeOf()))
      throw typeError(`${spec.fold} takes numbers, and column ${describe(this.name)} has times`);
    const error = toRelativeError(spec.options.relativeError);
    const { sketch } = this.inputs.store(
      ['sketch', error, skipsNan, a.id, mask?.id],
      () => new SketchStore(error, skipsNan, a, mask),
    );
    return ({ groups }) => sketch.quantileOf(sketch.content(groups), spec.options.q as number);
  }

  /** The function itself, on all of the values. */
  private fromValues(): Measure {
    const { spec, inputs } = this;
    const keep = (name: string | undefined): ValueStore | undefined =>
      name === undefined
        ? undefined
        : inputs.store(['values', name], () => new ValueStore(this.dtypeOf(name), inputs.column(name)));
    const codes = inputs.isKeyed ? inputs.store(['groups'], () => new ValueStore(INT32)) : undefined;
    const [values, where, weights] = [this.name, spec.where, spec.weights].map(keep) as [
      ValueStore,
      ValueStore?,
      ValueStore?,
    ];
    return ({ groups: count }) => {
      if (count === 0)
        return allocate(
          [0],
          resultDTypeOf(spec, (name) => this.dtypeOf(name)),
        );
      const more = {
        where: where && wrap(where.values),
        ...(weights && { weights: wrap(weights.values) }),
        ...(codes
          ? { by: new Categorical({ codes: codes.values, count, categories: progression(0, count) }) }
          : { keepdims: true }),
      };
      return reshaped(callFold(spec, [values.values], more), [count]);
    };
  }
}

interface Details {
  readonly mask?: Mask;
  /** Of the source, if it is not the column's. */
  readonly dtype?: DTypeInfo;
  readonly initial?: View | undefined;
  readonly onFailure?: (ending: Ending, results: View) => void;
}

export function measureOf(spec: FoldSpec, inputs: Inputs): Measure {
  return new Planner(spec, inputs).plan();
}
