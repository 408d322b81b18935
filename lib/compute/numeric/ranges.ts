// Evenly spaced values.

import * as engine from '../../addon/engine.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { copyOf } from '../../memory/copying.js';
import { FLOAT16, FLOAT32, FLOAT64, type DTypeInfo } from '../../view/dtypes.js';
import { toElement } from '../../view/elements.js';
import { roundedTo } from '../../view/exactness.js';
import type { View } from '../../view/view.js';

/** As in NumPy, the first two elements are cast and the rest continue their progression. */
export function rampOf(count: number, first: unknown, second: unknown, dtype: DTypeInfo): View {
  if (dtype === FLOAT16)
    return copyOf(
      rampOf(count, roundedTo(dtype, Number(first)), roundedTo(dtype, Number(second)), FLOAT32),
      dtype,
    );
  const view = allocate([count], dtype);
  if (count > 0) view.put(0, toElement(first, dtype, 'start'));
  if (count > 1) view.put(1, toElement(second, dtype, 'step'));
  return engine.ramp(view);
}

/** `count` evenly spaced values, with NumPy's roundings in `dtype`. */
export function evenlySpaced(
  start: number,
  stop: number,
  count: number,
  endpoint: boolean,
  dtype = FLOAT64,
): View {
  const rounded = (value: number): number => roundedTo(dtype, value);
  const intervals = endpoint ? count - 1 : count;
  const span = rounded(stop - start);
  const step = rounded(span / intervals);
  let values: View;
  if (step !== 0 && count > 1 && dtype !== FLOAT16) {
    values = allocate([count], dtype);
    values.put(0, start);
    values.put(1, step);
    engine.rampByStep(values);
  } else {
    values = rampOf(count, 0, 1, dtype);
    const apply = (op: 'add' | 'multiply' | 'divide', by: number): View =>
      engine.map(op, dtype, values, [values, scalarView(by, dtype, 'start')]);
    if (step === 0) apply('divide', intervals);
    apply('multiply', step === 0 || intervals <= 0 ? span : step);
    apply('add', start);
  }
  if (endpoint && count > 1) values.put(count - 1, toElement(stop, dtype, 'stop'));
  return values;
}

export type Bound = number | bigint;
