// JS lists an object's keys that are whole numbers first, so a record that ndfold makes notes its columns' order apart.

import { namedItems } from './options.js';

const orders = new WeakMap<object, readonly string[]>();

export function recordOf<Value>(entries: Iterable<readonly [string, Value]>): Record<string, Value> {
  const items = [...entries];
  const record = Object.fromEntries(items);
  if (Object.keys(record).some((name, i) => name !== items[i][0]))
    orders.set(
      record,
      items.map(([name]) => name),
    );
  return record;
}

/** As `namedItems`, in the order that was noted. Names that have been added since come last. */
export function orderedItems(value: unknown): [name: unknown, item: unknown][] | undefined {
  const [items, order] = [namedItems(value), orders.get(value as object)];
  if (!items || !order) return items;
  const places = new Map<unknown, number>(order.map((name, place) => [name, place]));
  return items.sort(([a], [b]) => (places.get(a) ?? order.length) - (places.get(b) ?? order.length));
}
