// The rows that --where keeps.

import * as np from '../index.js';

import { describe } from '../base/errors.js';
import { unknownColumn } from '../base/suggestions.js';
import type { PublicColumn } from '../table/batch.js';

const COMPARISONS = {
  '=': 'equal',
  '==': 'equal',
  '!=': 'notEqual',
  '<': 'less',
  '<=': 'lessEqual',
  '>': 'greater',
  '>=': 'greaterEqual',
} as const;

export interface Filter {
  readonly column: string;
  readonly sign: keyof typeof COMPARISONS;
  readonly value: string;
}

/** A name alone is that of a bool column. A value may be quoted, to keep its spaces. */
export function toFilter(text: string): Filter {
  const [, column, sign, value] = /^(.*?)\s*([!=<>]=|[=<>])\s*(.*?)\s*$/s.exec(text.trimStart()) ?? [
    '',
    text,
    '=',
    'true',
  ];
  return { column, sign: sign as Filter['sign'], value: value.replace(/^(['"])(.*)\1$/s, '$2') };
}

function toOperand({ column, value }: Filter, dtype: string): np.Scalar | string {
  if (dtype.startsWith('datetime')) return value;
  const number =
    dtype === 'bool' ? ['false', 'true'].indexOf(value) : value.trim() === '' ? NaN : Number(value);
  if (dtype === 'bool' ? number < 0 : Number.isNaN(number))
    throw new np.ValueError(
      `--where: column ${describe(column)} is ${dtype}, and ${describe(value)} is no value of that`,
    );
  return /^-?\d+$/.test(value) && !dtype.startsWith('float') ? BigInt(value) : number;
}

/** A row whose value is missing passes no test. */
function test(filter: Filter, values: PublicColumn): np.NDArray {
  const name = COMPARISONS[filter.sign];
  if (values instanceof np.NDArray) {
    const passed = np[name](values, toOperand(filter, values.dtype) as number) as np.NDArray;
    return name === 'notEqual' ? np.logicalAnd(passed, values.equal(values)) : passed;
  }
  if (name === 'equal') return values.equal(filter.value);
  if (name === 'notEqual') return np.logicalAnd(values.notEqual(filter.value), values.notEqual(null));
  throw new np.ValueError(`--where: column ${describe(filter.column)} is text, which takes only = and !=`);
}

export function rowsWhere(
  filters: readonly Filter[],
  record: Readonly<Record<string, PublicColumn | undefined>>,
): np.NDArray {
  const flags = filters.map((filter) => {
    const values = Object.hasOwn(record, filter.column) ? record[filter.column] : undefined;
    if (!values) throw unknownColumn(filter.column, '--where', Object.keys(record));
    return test(filter, values);
  });
  return flags.reduce((all, own) => np.logicalAnd(all, own));
}
