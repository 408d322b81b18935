// The main entry point is a core and a few parts, each loaded when one of its functions is first asked for.
// Compiling them all would double the time that `require` takes. scripts/bundle.js writes the calls of this.

import { addMethod, methods } from './define.js';
import { setLoader } from './definitions.js';

/** What one bundle imports from another has a number. */
type Internals = Readonly<Record<number, unknown>>;
type Internal = (id: number) => unknown;
type Contents = readonly [api: Readonly<Record<string, unknown>>, internals: Internals];

export interface Part {
  /** Each copy of the core runs the part anew, with its own classes and state. */
  readonly require: () => (internal: Internal) => Contents;
  readonly firstId: number;
  /** Those of its functions that NDArray's own methods call, and those that add themselves as methods. */
  readonly methods: readonly string[];
  readonly chains: readonly string[];
}

/** Replacing a getter costs V8 time for each other property, unless it keeps the object as a hash table. */
const MOST_REPLACED_IN_PLACE = 16;
let replaced = 0;

function makeHashTable(object: object): void {
  const keys = [Symbol(), Symbol()];
  for (const key of keys) Reflect.set(object, key, undefined);
  for (const key of keys) Reflect.deleteProperty(object, key);
}

function defineOnDemand(api: object, name: string, read: () => unknown): void {
  const set = (value: unknown): unknown => {
    if (++replaced === MOST_REPLACED_IN_PLACE) makeHashTable(api);
    // It fails only if the program has frozen the object, and the getter then stays.
    Reflect.defineProperty(api, name, { value, writable: true });
    return value;
  };
  Object.defineProperty(api, name, { get: () => set(read()), set, enumerable: true, configurable: true });
}

/** Adds each name in `owners` to `api`, from the part of that number. Gives what other entry points import through. */
export function addParts(
  api: object,
  core: Internals,
  parts: readonly Part[],
  owners: Readonly<Record<string, number>>,
): Internal {
  const loaded = new Map<Part, Contents>();
  const load = (part: Part): Contents => {
    const contents = loaded.get(part) ?? part.require()(internal);
    loaded.set(part, contents);
    return contents;
  };
  const internal: Internal = (id) => {
    const owner = parts.findLast(({ firstId }) => firstId <= id);
    return (owner ? load(owner)[1] : core)[id];
  };
  const names = Object.keys(owners);
  for (const name of names) defineOnDemand(api, name, () => load(parts[owners[name]])[0][name]);
  for (const part of parts) {
    // Loading the part replaces each of these.
    for (const name of [...part.methods, ...part.chains]) {
      methods[name] = (self, rest) => {
        load(part);
        return methods[name](self, rest);
      };
    }
    for (const name of part.chains) addMethod(name);
  }
  setLoader(() => {
    for (const part of new Set(Object.values(owners))) load(parts[part]);
    return names;
  });
  return internal;
}
