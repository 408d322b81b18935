// A 1-D array as a list of JS values, or of JSON's.

import type { TimeUnit } from '../../../types/dtypes.js';
import { checkOptions, toFlag } from '../../args/options.js';
import { checkRoomToKeep } from '../../base/heap.js';
import { asDType } from '../../memory/copying.js';
import { mapped, missingIn } from '../../memory/mapping.js';
import { FLOAT64, Kind, timeDType, type DTypeInfo } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { finerUnit, lengthOf } from '../../view/times.js';
import type { View } from '../../view/view.js';
import { countTrue } from '../numeric/fold-all.js';
import { isoTexts } from './iso-texts.js';

export type Lister = (rows: View) => unknown[];

const OPTIONS = new Set(['json']);
/** The last time that a Date holds. */
const LATEST_MS = 8.64e15;

export function toJsonFlag(options: unknown): boolean {
  return toFlag(checkOptions(options, OPTIONS).json, 'json');
}

const asTheyAre: Lister = (rows) => toNested(rows) as unknown[];
const asNumbers = (rows: View): number[] => toNested(asDType(rows, FLOAT64)) as number[];
const asFinite: Lister = (rows) => asNumbers(rows).map((value) => (Number.isFinite(value) ? value : null));
const asStrings: Lister = (rows) =>
  (asTheyAre(rows) as (bigint | null)[]).map((value) => value?.toString() ?? null);
const asDates: Lister = (rows) =>
  asNumbers(asDType(rows, timeDType(Kind.Datetime, 'ms'))).map((time) =>
    Number.isNaN(time) ? null : new Date(time),
  );

function exceeds(values: View, most: number): boolean {
  return countTrue(mapped('less', FLOAT64, most, mapped('abs', FLOAT64, asDType(values, FLOAT64)))) > 0;
}

/** It lists any of the array's rows. All of them decide the form. */
export function listerFor(values: View, json: boolean): Lister {
  const { kind, unit, big } = values.dtype;
  if (kind === Kind.Datetime) {
    if (json) return (rows) => isoTexts(rows, 'Z');
    const fitsDates = finerUnit(unit as TimeUnit, 'D') === unit && finerUnit(unit, 'ms') === 'ms';
    return fitsDates && !exceeds(values, LATEST_MS / Number(lengthOf(unit) / lengthOf('ms')))
      ? asDates
      : asTheyAre;
  }
  if (!json) return asTheyAre;
  if (!big) return kind === Kind.Float ? asFinite : asTheyAre;
  if (exceeds(values, Number.MAX_SAFE_INTEGER)) return asStrings;
  return missingIn(values) ? asFinite : asNumbers;
}

/** About what one value takes of the JS heap, with its slot. */
export function bytesOfValue({ kind, big }: DTypeInfo): number {
  return kind === Kind.Datetime ? 150 : big ? 48 : 24;
}

export function listOf(values: View, json: boolean): unknown[] {
  checkRoomToKeep(values.size, 'values', values.size * bytesOfValue(values.dtype));
  return listerFor(values, json)(values);
}
