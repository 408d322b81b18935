// A spreadsheet's last row may be its totals, which would count everything twice. The reader asks about such a row,
// and the writer marks one of its own as data.

/** The totals may be among so many last rows, since notes may follow them. */
export const LAST_ROWS = 8;

const ONLY_TOTAL = /^(?:(?:grand |sub-?)?totals?|sum):?$/i;
const STARTS_WITH_TOTAL = /^(?:grand )?totals?\b/i;
const HAS_TOTAL =
  /total|totaal|totaux|gesamt|\b(?:sum|summe|summa|suma|somme|soma|somma|all|overall|razem|celkem|toplam|ukupno|i alt|ensemble)\b|yhteensä|összesen|итого|всего|合計|合计|总计|總計|합계/i;

export function isTotalsLabel(text: string): boolean {
  return ONLY_TOTAL.test(text) || STARTS_WITH_TOTAL.test(text);
}

export function speaksOfTotals(text: string): boolean {
  return HAS_TOTAL.test(text);
}

export interface LastRow {
  /** Its texts that no earlier row has, where '' is a gap in a column of labels. */
  readonly labels: readonly string[];
  /** For each column of numbers: its own, and the sum of those above. */
  readonly numbers: readonly (readonly [own: number, above: number])[];
  readonly rowsAbove: number;
}

function significantDigits(value: number): number {
  return value.toExponential(11).replace(/0*e.*|\D/g, '').length;
}

/** Whether its numbers are the sums of those above, too closely or under too plain a label to be so by chance. */
export function addsUp({ labels, numbers, rowsAbove }: LastRow): boolean {
  const within = (share: number): number[] =>
    numbers
      .filter(([own, above]) => own !== 0 && Math.abs(own - above) <= share * Math.abs(own))
      .map(([own]) => own);
  // The parts may each have been rounded.
  if (labels.some(speaksOfTotals)) return within(rowsAbove > 1 ? 0.005 : 1e-9).length > 0;
  const digits = within(1e-9).reduce((total, own) => total + significantDigits(own), 0);
  return labels.length > 0 && rowsAbove > 1 && digits >= (labels.includes('') ? 2 : rowsAbove > 5 ? 3 : 4);
}

/** `Total` needs no more evidence. `Total assets` has to be large, as it may sum rows that are hidden, or subtotals too. */
export function isLabelledAsTotals({ labels, numbers }: LastRow): boolean {
  const label = labels.find((text) => text !== '') ?? '';
  const isLarge = numbers.some(([own, above]) => own !== 0 && Math.abs(own) >= 0.49 * Math.abs(above));
  return ONLY_TOTAL.test(label) || (STARTS_WITH_TOTAL.test(label) && isLarge);
}
