const READING_OPTIONS = [
  ...['guess', 'encoding', 'newline', 'delimiter', 'quote', 'escape', 'decimal', 'comments', 'hashComments'],
  ...['skiprows', 'header', 'rowNames', 'skipAfterHeader', 'skipFooter', 'maxRows', 'shortRows', 'blankRows'],
  ...['missing', 'fillValue', 'escapeFormulas', 'maxBytes'],
];

/** The options that `loadtxt` and `readCsv` share. */
export const TABLE_OPTIONS = ['dtype', 'usecols', 'numericOnly', ...READING_OPTIONS];

/** The options that `loadColumns`, `readColumns` and `sniff` share. */
export const COLUMN_OPTIONS = ['columns', 'format', 'fileColumn', 'dayFirst', 'trim', ...READING_OPTIONS];
