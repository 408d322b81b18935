// Named arrays as an .npz file: a zip archive with a .npy file for each.

import { toView } from '../../args/operands.js';
import { namedItems } from '../../args/options.js';
import { converterOf } from '../../args/registrations.js';
import { attribute, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { suggestion } from '../../base/suggestions.js';
import { UINT8 } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import { peek, type Source } from '../io/readers.js';
import { checkExpansion, readData, readNpy } from '../npy/read.js';
import { npyChunks } from '../npy/write.js';
import { archiveChunks, listMembers, type Member } from './zip.js';

/** By default an archive may expand by this much. */
const EXPANSION_BYTES = 1024 ** 3;
const LONGEST_NAME_BYTES = 65_000;

const NPY_MAGIC = Buffer.from('\x93NUMPY', 'latin1');
/** macOS adds a small file for the attributes of each that it zips. */
const LARGEST_APPLE_NOTE = 16 * 1024 * 1024;

/** As in NumPy, the contents say what a member is, and one that is not a .npy file gives its bytes. */
function readMember(member: Member): View {
  try {
    return member.read((contents) => {
      const [start, reader] = peek(contents, NPY_MAGIC.length);
      // Under that suffix, other contents are more likely damaged than meant.
      return start.equals(NPY_MAGIC) || member.name.endsWith('.npy')
        ? readNpy(reader)
        : readData(reader, { dtype: UINT8, shape: [member.size], fortran: false, bigEndian: false });
    });
  } catch (error) {
    throw attribute(error, member.name);
  }
}

function holdsData(member: Member): boolean {
  const { name, size } = member;
  if (name.endsWith('/') && size === 0) return false;
  const mayBeApples = /^__MACOSX\/(.*\/)?\._/.test(name);
  return (
    !mayBeApples ||
    size > LARGEST_APPLE_NOTE ||
    member.read((reader) => peek(reader, NPY_MAGIC.length)[0].equals(NPY_MAGIC))
  );
}

/** As in NumPy, a name loses its suffix. It keeps it where another member has the name without it. */
function byName(files: readonly Member[]): Map<string, Member> {
  const names = new Set(files.map(({ name }) => name).filter((name) => !name.endsWith('.npy')));
  const members = new Map<string, Member>();
  for (const member of files) {
    const short = member.name.replace(/\.npy$/, '');
    members.set(names.has(short) ? member.name : short, member);
  }
  return members;
}

export function readNpz(
  source: Source,
  names: readonly string[] | undefined,
  maxBytes = source.size + EXPANSION_BYTES,
): [name: string, array: View][] {
  const members = byName(listMembers(source).filter(holdsData));
  const chosen = (names ?? [...members.keys()]).map((name): [string, Member] => {
    const member = members.get(name);
    if (member) return [name, member];
    const hint = members.size === 0 ? 'it is empty' : suggestion(name, members.keys());
    throw new ValueError(`names: the archive has no array ${describe(name)}; ${hint}`);
  });
  // No member is read past the size that it declares, so this holds before a byte is expanded.
  checkExpansion(
    chosen.reduce((bytes, [, member]) => bytes + member.size, 0),
    maxBytes,
  );
  return chosen.map(([name, member]) => [name, readMember(member)]);
}

function checkName(name: unknown): string {
  // A lone surrogate has no UTF-8, and Python cuts a name at a NUL.
  if (
    typeof name === 'string' &&
    !/[\0\p{Surrogate}]/u.test(name) &&
    Buffer.byteLength(name) <= LONGEST_NAME_BYTES
  )
    return name;
  const message = expected('arrays', 'names that a zip archive can hold', describe(name));
  throw typeof name === 'string' ? new ValueError(message) : typeError(message);
}

/** Every array is checked at once, before any write. */
export function npzChunks(arrays: unknown, compresses: boolean): Iterable<Uint8Array> {
  const named = Array.isArray(arrays)
    ? Array.from(arrays, (item: unknown, i) => [`arr_${i}`, item])
    : !converterOf(arrays) && namedItems(arrays);
  if (!named) throw typeError(expected('arrays', 'an object, a Map or a list of arrays', describe(arrays)));
  const members = named.map(([given, item]): [string, Iterable<Uint8Array>] => {
    const name = checkName(given);
    return [`${name}.npy`, npyChunks(toView(item, `arrays[${describe(name)}]`))];
  });
  return archiveChunks(members, compresses);
}
