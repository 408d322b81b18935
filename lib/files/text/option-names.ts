const READING_OPTIONS = [
  'delimiter',
  'decimal',
  'header',
  'skiprows',
  'skipFooter',
  'maxRows',
  'comments',
  'missing',
  'fillValue',
  'encoding',
  'maxBytes',
];

/** The options that `loadtxt` and `readCsv` share. */
export const TABLE_OPTIONS = ['dtype', 'usecols', 'numericOnly', ...READING_OPTIONS];

/** The options that `loadColumns` and `readColumns` share. */
export const COLUMN_OPTIONS = ['columns', 'dayFirst', ...READING_OPTIONS];
