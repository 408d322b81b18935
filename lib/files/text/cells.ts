// What the text of one cell can mean, before anything is known of the table around it.

export type Mark = '.' | ',';

export const MISSING = new Set([
  ...['', 'na', 'n/a', 'n.a.', '#n/a', '#n/a n/a', '#na', '<na>', 'nan', '-nan', '+nan'],
  ...['null', 'none', 'nil', 'missing', '\\n', '?', '-', '--', '\u2013', '\u2014'],
]);

const FULL_WIDTH = /[\uff0b-\uff19]+/g;
const INFINITY = /^([+-]?)(?:inf|infinity|\u221e)$/i;
const TRUTHS = new Map([
  ['true', '1'],
  ['false', '0'],
]);

function numberPattern(mark: Mark): RegExp {
  const separators = `${mark === '.' ? ',' : '.'} '\u2019\u00a0\u2009\u202f`;
  // Groups of three, or in India's way of two before the last.
  const grouped = `[1-9]\\d{0,2}([${separators}])\\d{3}(?:\\3\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?=\\.|$)`;
  // Fortran writes a D for the E.
  return new RegExp(
    `^([+-]?)(?=[${mark}]?\\d)(\\d*|${grouped})(?:[${mark}](\\d*))?(?:(?:[eE]|[dD](?=[+-]))([+-]?\\d+))?$`,
  );
}
const NUMBER = { '.': numberPattern('.'), ',': numberPattern(',') };

/** Without padding, quotes that the parser has left, or a spreadsheet's `="…"`. */
export function bare(cell: string): string {
  const text = cell
    .replaceAll('\u200b', '')
    .replace(FULL_WIDTH, (digits) => digits.normalize('NFKC'))
    .trim();
  return (/^=?(["'])(.*)\1$/s.exec(text)?.[2].trim() ?? text).replaceAll('\u2212', '-');
}

export function isMissing(text: string, others: ReadonlySet<string>): boolean {
  const lowered = text.toLowerCase();
  return MISSING.has(lowered) || others.has(lowered);
}

/** The number that bare text is under a decimal mark, as JavaScript spells it. */
export function readWith(text: string, mark: Mark): string | undefined {
  const parts: (string | undefined)[] | null = NUMBER[mark].exec(text);
  if (!parts)
    return INFINITY.test(text) ? text.replace(INFINITY, '$1Infinity') : TRUTHS.get(text.toLowerCase());
  const [, sign = '', whole = '', , fraction, exponent] = parts;
  return (
    sign + whole.replace(/\D/g, '') + (fraction ? `.${fraction}` : '') + (exponent ? `e${exponent}` : '')
  );
}

export function isNumber(text: string): boolean {
  return (readWith(text, '.') ?? readWith(text, ',')) !== undefined;
}

/** Matches at the start of a text. */
export const SPREADSHEET_ERROR = /^#(?:N\/A|NA\b|[A-Z/0]+[!?])/;

export enum Cell {
  Blank,
  Missing,
  Number,
  /** Starts as a number does, like `12kg`, `$5` or a date. It is not one, but it is unlikely to be a name. */
  NumberLike,
  Text,
}

/** Kinds are kept in bytes, since a row may have millions of cells. */
export function kindIn(kinds: Uint8Array, column: number): Cell {
  return column < kinds.length ? (kinds as unknown as Cell[])[column] : Cell.Blank;
}

export function kindOf(cell: string, missing: ReadonlySet<string>): Cell {
  const text = bare(cell);
  if (isMissing(text, missing)) return Cell.Missing;
  if (isNumber(text)) return Cell.Number;
  return /^[\s(<>~+\-.,\p{Sc}]*\d|^#[A-Z/0]+[!?]$/u.test(text) ? Cell.NumberLike : Cell.Text;
}

/** A sign, a bound or a currency; digits; a unit. */
const AMOUNT =
  /^(?:[\s(<>=~\u2248\u2264\u2265\u00b1+-]|[A-Z]{0,3}\p{Sc}|(?:[A-Z]{3}|kr|Rs|Fr)\.? ){0,4}([.,]?\d(?:[\d.,'\u2019\s]*\d)?(?:[eE][+-]?\d+)?)\s?[^\d\s]{0,8}$/u;

/** A number, perhaps dressed as `87%`, `($5.00)`, `<0.1` or `12 kg`. Dates, times and codes are not. */
export function isAmount(cell: string): boolean {
  const digits = AMOUNT.exec(bare(cell))?.[1];
  return digits !== undefined && isNumber(digits);
}
