// What the first bytes of a file say of it.

import { ValueError } from '../../../base/errors.js';

/** UTF-32's come first, as one of them starts like UTF-16's. */
const BYTE_ORDER_MARKS = Object.entries({
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-8': 'efbbbf',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
});

const packedWith = (program: string): string =>
  `it is compressed with ${program}; expand it first, or compress it with gzip`;

const NOT_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^504b0304/, 'it is a zip archive, such as a workbook or an .npz; save it as CSV'],
  [/^d0cf11e0/, 'it is a workbook; save it as CSV'],
  [/^1f8b/, 'it is compressed with gzip twice over; expand it first'],
  [/^425a683\d(?:314159265359|177245385090)/, packedWith('bzip2')],
  [/^fd377a585a00/, packedWith('xz')],
  [/^28b52ffd/, packedWith('zstd')],
  [/^04224d18/, packedWith('LZ4')],
  [/^377abcaf271c/, packedWith('7-Zip')],
  [/^5041523115/, 'it is a Parquet file, which loadColumns reads'],
  [/^934e554d5059/, 'it is a .npy file, which np.load reads'],
  [/^255044462d3\d2e/, 'it is a PDF'],
  [/^53514c69746520666f726d6174203300/, 'it is an SQLite database; export its table as CSV'],
];

/** In UTF-16, one byte of each line end and each digit is zero. A stray NUL in other text is no such pattern. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const [ascii, paired] = [
    [0, 0],
    [0, 0],
  ];
  let lineEnds = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    for (const low of [0, 1]) {
      const isLineEnd = sample[at + low] === 10 || sample[at + low] === 13;
      const isAscii = sample[at + low] !== 0 && sample[at + 1 - low] === 0;
      ascii[low] += Number(isAscii);
      paired[low] += Number(isAscii && isLineEnd);
      lineEnds += Number(isLineEnd);
    }
  }
  const low = ascii[0] > ascii[1] ? 0 : 1;
  const lead = ascii[low] - ascii[1 - low];
  const isPattern =
    lead > sample.length / 3 || (lead > 2 && lead > sample.length / 16 && 2 * paired[low] > lineEnds);
  return isPattern ? ['utf-16le', 'utf-16be'][low] : undefined;
}

/**
 * A byte-order mark outranks the `encoding` option, since it is the file's own word. Undefined for one that has ASCII
 * as it is, which its first other bytes must settle.
 */
export function findEncoding(sample: Buffer, given: string | undefined): string | undefined {
  const start = sample.toString('hex', 0, 16);
  const cause = NOT_TEXT.find(([signature]) => signature.test(start))?.[1];
  if (cause) throw new ValueError(`not a text file: ${cause}`);
  const [known = given] = BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark)) ?? [];
  if (known !== undefined || !sample.includes(0)) return known;
  const wide = unmarkedUtf16(sample);
  const controls = sample.reduce((count, byte) => count + Number(byte < 9 || (byte > 13 && byte < 26)), 0);
  if (wide || controls <= 2 + sample.length / 32) return wide;
  throw new ValueError('not a text file: it has zero bytes; if it is text, give its encoding');
}
