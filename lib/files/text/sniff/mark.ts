// The decimal mark. A table has one, and only its columns of numbers have a say in it.

import { Trait } from '../native.js';
import type { Mark } from '../settings.js';

/** What one column's cells show. */
export interface MarkEvidence {
  readonly traits: number;
  /** How many more have a fraction after a comma than after a dot. */
  readonly lead: number;
  readonly isRead: boolean;
}

export function leadOf(traits: number): number {
  return Number((traits & Trait.CommaFraction) !== 0) - Number((traits & Trait.DotFraction) !== 0);
}

const FOR_COMMA = Trait.CommaFraction | Trait.CommaGroups;

/** Undefined while either could be right. */
export function chooseMark(columns: readonly MarkEvidence[], delimiter: string): Mark | undefined {
  const read = columns.filter(({ isRead }) => isRead);
  const have = (some: readonly MarkEvidence[], traits: number): boolean =>
    some.some((column) => (column.traits & traits) !== 0);
  // Away from semicolons 1.204 is a fraction by custom, so it takes more to make it 1204.
  const isDotAtStake =
    delimiter !== ';' && read.some(({ traits }) => traits & Trait.DotEither && !(traits & FOR_COMMA));
  for (const speakers of [read, columns]) {
    if (have(speakers, Trait.DotFraction | Trait.CommaFraction)) {
      if (speakers.reduce((total, { lead }) => total + lead, 0) <= 0) return '.';
      return isDotAtStake && delimiter === ',' ? undefined : ',';
    }
    if (have(speakers, Trait.DotGroups)) return '.';
    if (have(speakers, Trait.CommaGroups)) return isDotAtStake ? undefined : ',';
  }
  return isDotAtStake && !have(read, Trait.CommaEither) ? '.' : undefined;
}
