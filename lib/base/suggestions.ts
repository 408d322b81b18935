// What to say about a name that is not known.

import { describe, ValueError } from './errors.js';

/** Two letters that have changed places count as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped =
        i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1][j - 1] + 1 : Infinity;
      row.push(Math.min(row[j] + 1, rows[i][j + 1] + 1, rows[i][j] + (a[i] === b[j] ? 0 : 1), swapped));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The candidate that `word` is most likely a slip for, if any is near. */
function nearest(word: string, candidates: readonly string[]): string | undefined {
  const fold = (text: string): string => text.slice(0, 64).toLowerCase().replaceAll('_', '');
  const given = fold(word);
  let [best, least] = [undefined as string | undefined, Infinity];
  for (const candidate of candidates) {
    const known = fold(candidate);
    const distance = editDistance(given, known);
    const [shorter, longer] = given.length < known.length ? [given, known] : [known, given];
    const isNear = 3 * distance <= longer.length + 1 && distance < shorter.length;
    if ((isNear || (shorter.length > 2 && longer.includes(shorter))) && distance < least)
      [best, least] = [candidate, distance];
  }
  return best;
}

const MOST_LISTED = 16;

/** The end of a message about an unknown name: a near one, or else those that there are. */
export function suggestion(word: string, known: Iterable<string>): string {
  const names = [...known];
  const near = nearest(word, names);
  if (near !== undefined) return `did you mean ${describe(near)}?`;
  if (names.length === 0) return 'there are none';
  const others = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return `there ${names.length === 1 ? 'is only' : 'are'} ${names.slice(0, MOST_LISTED).map(describe).join(', ')}${others}`;
}

export function unknownColumn(name: string, option: string, known: Iterable<string>): ValueError {
  return new ValueError(`${option}: no column is named ${describe(name)}; ${suggestion(name, known)}`);
}
