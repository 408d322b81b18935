// Named arrays as an .npz file: a zip archive with a .npy file for each.

import {
  attribute,
  checkExpansion,
  converterOf,
  describe,
  expected,
  namedItems,
  npyChunks,
  readData,
  readNpy,
  suggestion,
  toView,
  typeError,
  UINT8,
  ValueError,
} from '#core';
import type { View } from '../array/view.js';
import type { Source } from '../io/readers.js';
import { archiveChunks, listMembers, type Member } from './zip.js';

/** By default an archive may expand by this much. */
const EXPANSION_BYTES = 1024 ** 3;
const LONGEST_NAME_BYTES = 65_000;

/** As in NumPy, a member that is not a .npy file gives its bytes. */
function readMember(member: Member): View {
  try {
    return member.read((reader) =>
      member.name.endsWith('.npy')
        ? readNpy(reader)
        : readData(reader, { dtype: UINT8, shape: [member.size], fortran: false, bigEndian: false }),
    );
  } catch (error) {
    throw attribute(error, member.name);
  }
}

export function readNpz(
  source: Source,
  names: readonly string[] | undefined,
  maxBytes = source.size + EXPANSION_BYTES,
): [name: string, array: View][] {
  // Folders, and the notes that macOS adds when it zips one, hold no array.
  const files = listMembers(source).filter(
    ({ name }) => !name.endsWith('/') && !name.startsWith('__MACOSX/'),
  );
  const members = new Map(files.map((member) => [member.name.replace(/\.npy$/, ''), member]));
  const chosen = (names ?? [...members.keys()]).map((name): [string, Member] => {
    const member = members.get(name);
    if (member) return [name, member];
    const hint =
      members.size === 0 ? 'it is empty' : suggestion(name, members.keys());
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
