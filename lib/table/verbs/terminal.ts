// Values as text that a terminal shows and never obeys, in aligned columns.

const LONGEST_CELL = 40;
const WIDE =
  /[\p{Script=Han}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60\uffe0-\uffe6]|\ufe0f/u;

/** Control codes, and marks that reorder the text around them, become visible escapes. They are valid in JSON too. */
export function harmless(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A long text is cut short. */
export function cellOf(text: string | null): string {
  if (text === null) return '(missing)';
  const letters = Array.from(text.slice(0, 2 * LONGEST_CELL + 2));
  return harmless(
    letters.length > LONGEST_CELL ? `${letters.slice(0, LONGEST_CELL - 1).join('')}…` : letters.join(''),
  );
}

let segmenter: Intl.Segmenter | undefined;

/** An accent takes no place of its own, and an ideograph or an emoji takes two. */
function widthOf(text: string): number {
  if (/^[ -\u02ff…]*$/.test(text)) return text.length;
  const letters = [...(segmenter ??= new Intl.Segmenter()).segment(text)];
  return letters.length + letters.filter(({ segment }) => WIDE.test(segment)).length;
}

/** A line for each row. */
export function aligned(
  rows: readonly (readonly string[])[],
  isSetLeft: (column: number) => boolean,
): string[] {
  const widths =
    rows.at(0)?.map((_, i) => rows.reduce((most, row) => Math.max(most, widthOf(row[i])), 0)) ?? [];
  const padded = (cell: string, i: number): string => {
    const padding = ' '.repeat(widths[i] - widthOf(cell));
    return isSetLeft(i) ? cell + padding : padding + cell;
  };
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}
