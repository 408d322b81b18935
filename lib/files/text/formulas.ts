// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.

export function isFormula(text: string): boolean {
  return /^\s*[=+\-@]|^[\t\r]/.test(text);
}

/** Text that already starts with apostrophes gets one more, so that taking one off gives it back. */
export function escapedFormula(text: string): string {
  return isFormula(text.replace(/^'+/, '')) ? `'${text}` : text;
}
