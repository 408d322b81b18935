const MAKERS = Symbol('makers');

interface Holder {
  readonly [MAKERS]: Map<string, () => unknown>;
}

/** V8 puts a getter straight in its old generation, so one that held any data would keep it until a full collection. */
function getterOf(name: string): (this: Holder) => unknown {
  return function () {
    return this[MAKERS].get(name)?.();
  };
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** A record whose values are each made when they are first read. */
export function lazyRecord<T>(
  entries: readonly (readonly [name: string, make: () => T])[],
): Readonly<Record<string, T>> {
  const record = Object.defineProperty({}, MAKERS, {
    value: new Map(entries.map(([name, make]) => [name, once(make)])),
  });
  for (const [name] of entries)
    Object.defineProperty(record, name, { get: getterOf(name), enumerable: true });
  return record;
}
