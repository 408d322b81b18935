// From the traits of a column's cells to the type that holds them all, with nothing lost.

import type { Scalar } from '../../../../types/dtypes.js';
import { BOOL, FLOAT64, INT64, Kind, timeDType } from '../../../view/dtypes.js';
import { holdsExactly } from '../../../view/exactness.js';
import type { Content } from '../../columns/found.js';
import { DATES, GAPS, NUMBERS, Trait } from '../native.js';
import type { ColumnType } from '../settings.js';

const TIMES = DATES | Trait.NotATime;
export const ONLY_TEXT = Trait.Word | Trait.Lossy;

/** Finest first. */
const UNITS = [
  [Trait.Nano, 'ns'],
  [Trait.Micro, 'us'],
  [Trait.Milli, 'ms'],
  [Trait.Second, 's'],
  [Trait.Minute, 'm'],
] as const;

export interface TypeRules {
  readonly fillValue: Scalar | undefined;
  /** Whether 2024-03 is a month. Otherwise it is text, as the season 2011-12 is. */
  readonly takesMonths: boolean;
  /** Whether a long whole number may be a float, as JSON.stringify writes 1.5e17. */
  readonly takesPrintedFloats: boolean;
}

function dateTypeOf(traits: number, takesMonths: boolean): ColumnType {
  if (traits & Trait.Month)
    return takesMonths && (traits & DATES) === Trait.Month ? timeDType(Kind.Datetime, 'M') : 'text';
  const unit = UNITS.find(([trait]) => traits & trait)?.[1] ?? (takesMonths && !(traits & DATES) ? 'M' : 'D');
  return unit === 'ns' && traits & Trait.Far ? 'text' : timeDType(Kind.Datetime, unit);
}

export function typeOf(
  traits: number,
  { fillValue = NaN, takesMonths, takesPrintedFloats }: TypeRules,
): ColumnType {
  const kinds = [NUMBERS, TIMES, Trait.Bool].filter((kind) => traits & kind);
  if (traits & ONLY_TEXT || kinds.length > 1) return 'text';
  if (kinds.length === 0) return undefined;
  if (kinds[0] === TIMES) return dateTypeOf(traits, takesMonths);
  const exact = kinds[0] === NUMBERS ? INT64 : BOOL;
  if (!(traits & (Trait.Real | Trait.Far)) && (!(traits & GAPS) || holdsExactly(exact, fillValue)))
    return exact;
  return exact === BOOL || traits & (takesPrintedFloats ? Trait.Precise : Trait.Long) ? 'text' : FLOAT64;
}

const DECIDING = [
  GAPS,
  ONLY_TEXT,
  Trait.Bool,
  Trait.Whole,
  Trait.Whole | Trait.Long,
  Trait.Whole | Trait.Long | Trait.Precise,
  Trait.Real,
  Trait.NotATime,
  Trait.Month,
  Trait.Day,
  ...UNITS.map(([trait]) => trait),
  Trait.Far,
];

/** The traits of any further cell that would change the type. */
export function refusedBy(traits: number, rules: TypeRules): number {
  const type = typeOf(traits, rules);
  let [refused, taken] = [0, 0];
  for (const trait of DECIDING) {
    if (typeOf(traits | trait, rules) === type) taken |= trait;
    else refused |= trait;
  }
  return refused & ~taken;
}

/** What a column's cells are, by their traits. */
export function contentIn(traits: number): Content | undefined {
  if (traits & Trait.Word) return 'text';
  if (traits & NUMBERS) return traits & Trait.Real ? 'real' : 'whole';
  return traits & TIMES ? 'time' : traits & Trait.Bool ? 'bool' : undefined;
}

/** Whether its values all look like codes, such as +44 and +49. */
export function hasOnlyCodes(traits: number): boolean {
  return (traits & (NUMBERS | DATES)) !== 0 && !(traits & Trait.Sure);
}
