// Files for the reader. Each has a header, and a maker of lines from a seeded generator. `x` is always a float.

const iconv = require('iconv-lite');

const price = (rng) => (rng.int(0, 999_999) / 100).toFixed(2);
const instant = (rng) => new Date(1.5e12 + rng.int(0, 2e8) * 1000).toISOString();
const hex = (rng, digits) => rng.word().toString(16).padStart(8, '0').slice(0, digits);
const uuid = (rng) =>
  `${hex(rng, 8)}-${hex(rng, 4)}-${hex(rng, 4)}-${hex(rng, 4)}-${hex(rng, 4)}${hex(rng, 8)}`;
const PLACES = [
  'Oslo',
  'Port Elizabeth',
  'Lyon',
  'Santiago de Compostela',
  'Nairobi',
  'Kuala Lumpur',
  'Lima',
  'Tbilisi',
];
const city = (rng) => `${rng.pick(PLACES)} ${rng.int(1, 25)}`;
const sale = (rng) => [
  instant(rng).slice(0, 10),
  city(rng),
  price(rng),
  rng.int(0, 9999),
  (100 * rng.real()).toFixed(4),
];
const SALE = ['day', 'city', 'x', 'units', 'share'];

/** Against the engines. */
const TABLES = [
  {
    name: 'short numbers',
    names: ['x', 'a', 'b', 'c', 'd', 'e'],
    cells: (rng) => [
      price(rng),
      price(rng),
      (rng.real() - 0.5).toFixed(6),
      rng.int(0, 99),
      rng.int(0, 1e6),
      rng.int(-1e9, 1e9),
    ],
  },
  {
    name: 'floats of 17 digits',
    names: ['x', 'a', 'b', 'c'],
    cells: (rng) => rng.list(4, () => (rng.real() - 0.5) * 100),
  },
  {
    name: 'dates and times',
    names: ['day', 'at', 'logged', 'x'],
    cells: (rng) => [
      instant(rng).slice(0, 10),
      instant(rng).slice(0, 19),
      instant(rng).replace('000Z', `${rng.int(100, 999)}Z`),
      price(rng),
    ],
  },
  {
    name: 'text of few values',
    names: ['from', 'to', 'state', 'x'],
    cells: (rng) => [city(rng), city(rng), rng.pick(['new', 'paid', 'sent']), price(rng)],
  },
  {
    name: 'text of 1e6 values',
    names: ['user', 'day', 'x', 'units'],
    cells: (rng) => [
      `user_${rng.int(0, 1_100_000)}`,
      instant(rng).slice(0, 10),
      price(rng),
      rng.int(0, 9999),
    ],
  },
  {
    name: 'a UUID in each row',
    names: ['id', 'at', ...SALE],
    cells: (rng) => [uuid(rng), instant(rng).slice(0, 19), ...sale(rng)],
  },
  { name: 'mixed', names: SALE, cells: sale },
  { name: 'mixed, all quoted', names: SALE, cells: (rng) => sale(rng).map((cell) => `"${cell}"`) },
  {
    name: 'a mean by 600,000 ids',
    names: ['user', 'x'],
    by: 'user',
    cells: (rng) => [`user_${rng.int(1, 600_000)}`, price(rng)],
  },
];

const withX = (spell) => (rng) => sale(rng).with(2, spell(price(rng), rng));
const grouped = (text, mark) => text.replace(/\d(?=\d{3}\.)/, `$&${mark}`);
const declared = {
  columns: { day: 'datetime64[D]', city: 'text', x: 'float64', units: 'int64', share: 'float64' },
};

/** Each is the mixed table, written another way. */
const DIALECTS = [
  { name: 'CRLF', newline: '\r\n' },
  { name: 'lone CR', newline: '\r' },
  { name: 'semicolons and decimal commas', line: (cells) => cells.join(';').replaceAll('.', ',') },
  { name: 'a space after each comma', line: (cells) => cells.join(', ') },
  {
    name: 'runs of spaces',
    line: (cells) => cells.map((cell) => String(cell).replaceAll(' ', '_').padStart(12)).join(' '),
  },
  { name: 'a delimiter of two characters', line: (cells) => cells.join('||'), options: { delimiter: '||' } },
  { name: '`"1,234.50"`', cells: withX((x) => `"${grouped(x, ',')}"`) },
  { name: '`1 234.50`, with a narrow space', cells: withX((x) => grouped(x, '\u202f')) },
  {
    name: '`$12.50` and `($12.50)`',
    cells: withX((x, rng) => (rng.chance(0.3) ? `($${x})` : `$${x}`)),
    options: declared,
  },
  {
    name: '`inf` and `NA` in a third of the rows',
    cells: withX((x, rng) => (rng.chance(0.33) ? rng.pick(['inf', 'NA']) : x)),
  },
  {
    name: 'dates as `3/14/2024`',
    cells: (rng) => sale(rng).with(0, `${rng.int(1, 12)}/${rng.int(1, 28)}/${rng.int(2015, 2024)}`),
  },
  { name: 'a comment after each third row', after: '# checked by the night shift' },
  { name: '`,,,,` after each third row', after: ',,,,' },
  { name: '`skipFooter`', ending: 'Source: us', options: { skipFooter: 1 } },
  {
    name: 'line ends and quotes in text',
    cells: (rng) => sale(rng).with(1, `"${city(rng).replace(' ', '\n""')}"`),
  },
  { name: 'backslash escapes', cells: (rng) => sale(rng).with(1, `"${city(rng).replace(' ', '\\"')}"`) },
  { name: 'tabs with literal quotes', line: (cells) => cells.join('\t').replace(/ (\d+)/, ' $1"') },
  { name: 'Windows-1252', encode: (text) => iconv.encode(text.replaceAll('Lyon', 'Köln'), 'windows-1252') },
  { name: 'UTF-16', encode: (text) => Buffer.from(text, 'utf16le') },
  { name: 'a word in the last row of numbers', ending: '2024-01-01,Oslo,1.5,none yet,2' },
];

module.exports = { DIALECTS, MIXED: TABLES.find(({ name }) => name === 'mixed'), TABLES };
