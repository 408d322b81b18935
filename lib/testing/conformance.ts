import { AssertionError } from 'node:assert';
import { inspect } from 'node:util';

import * as np from 'ndfold';

import { assertAllclose } from './assertions.js';
import { PROBES, type MakeArray, type Probe } from './probes.js';

export interface ArrayType<T> {
  /** Makes an instance of the type from float64 data. */
  from(array: np.NDArray<'float64'>): T;
  /** Converts a result back. It is not called for a JS scalar or an NDArray. */
  to(value: T): np.ArrayInput;
  /** The functions to check, such as `'sum'` and `'add.reduce'`. By default all. */
  functions?: readonly string[] | undefined;
  /** Tolerances, as for `assertAllclose`; 1e-9 and 1e-12 by default. */
  rtol?: number | undefined;
  atol?: number | undefined;
}

export interface Difference {
  name: string;
  /** The first call that went wrong. */
  call: string;
  /** How its result differed from NDArray's, or what it threw. */
  reason: string;
}

export interface ConformanceReport {
  /** Every call that the type answered gave NDArray's result. */
  agree: string[];
  differ: Difference[];
  /** The type declined every call. */
  missing: string[];
  /** Calls that the type declined, of functions that it answers otherwise. */
  declined: string[];
}

function lookUp(name: string): (...args: unknown[]) => unknown {
  return name.split('.').reduce<unknown>((holder, key) => Reflect.get(holder as object, key), np) as (
    ...args: unknown[]
  ) => unknown;
}

/** Every type declined, or the type has no hook for this kind of function and could not be read. */
function wasDeclined(error: unknown): boolean {
  return /each declined$|^[\w.]+: [\w[\]]+: expected an (NDArray, a typed|array, or an object that)/.test(
    String((error as Partial<Error> | undefined)?.message),
  );
}

function compare<T>(type: ArrayType<T>, name: string, actual: unknown, expected: unknown): void {
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual) || actual.length !== expected.length)
      throw new AssertionError({ message: `the result is not a list of ${expected.length}` });
    expected.forEach((item, i) => {
      compare(type, name, actual[i], item);
    });
    return;
  }
  const isPlain = typeof actual !== 'object' || Object.getPrototypeOf(actual) === np.NDArray.prototype;
  const [got, wanted] = [isPlain ? actual : type.to(actual as T), expected].map((value) =>
    np.asarray(value as np.ArrayInput),
  );
  if (got.shape.join() !== wanted.shape.join())
    throw new AssertionError({
      message: `shape [${got.shape.join(', ')}] is not [${wanted.shape.join(', ')}]`,
    });
  if (!name.startsWith('empty'))
    assertAllclose(got, wanted, { rtol: type.rtol ?? 1e-9, atol: type.atol ?? 1e-12 });
}

function describeCall(name: string, probe: Probe): string {
  return `${name}(${probe((values) => values)
    .map((arg) => inspect(arg, { depth: 4, breakLength: Infinity, compact: true }))
    .join(', ')})`;
}

/** Calls each function on the type and on NDArray, and reports where their answers agree. */
export function checkConformance<T>(type: ArrayType<T>): ConformanceReport {
  const report: ConformanceReport = { agree: [], differ: [], missing: [], declined: [] };
  const asNDArray = (values: readonly unknown[]): np.NDArray<'float64'> => np.array(values as number[]);
  const asType: MakeArray = (values) => type.from(asNDArray(values));

  for (const name of type.functions ?? PROBES.keys()) {
    const probes = PROBES.get(name);
    if (!probes) throw new TypeError(`checkConformance: functions: there is no check for '${name}'`);
    const declined = [];
    let difference: Difference | undefined;
    for (const probe of probes) {
      const expected = lookUp(name)(...probe(asNDArray));
      try {
        compare(type, name, lookUp(name)(...probe(asType)), expected);
      } catch (error) {
        if (wasDeclined(error)) declined.push(describeCall(name, probe));
        else
          difference ??= {
            name,
            call: describeCall(name, probe),
            reason: error instanceof AssertionError ? error.message : `threw ${String(error)}`,
          };
      }
    }
    if (declined.length === probes.length) {
      report.missing.push(name);
      continue;
    }
    report.declined.push(...declined);
    if (difference) report.differ.push(difference);
    else report.agree.push(name);
  }
  return report;
}

/** Throws an AssertionError if a function differs, or if one named in `functions` is missing. */
export function assertConformance<T>(type: ArrayType<T>): ConformanceReport {
  const report = checkConformance(type);
  const faults = report.differ.map(({ call, reason }) => `${call}: ${reason}`);
  if (type.functions || report.agree.length + faults.length === 0)
    faults.push(...report.missing.map((name) => `${name}: missing`));
  if (faults.length > 0)
    throw new AssertionError({ message: `the type does not conform:\n${faults.join('\n')}` });
  return report;
}
