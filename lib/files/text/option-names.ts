/** The options that `loadtxt` and `readCsv` share. */
export const TABLE_OPTIONS = [
  ...['dtype', 'usecols', 'numericOnly', 'delimiter', 'decimal', 'header', 'skiprows', 'skipFooter'],
  ...['maxRows', 'comments', 'missing', 'fillValue', 'encoding'],
];
