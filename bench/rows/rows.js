// fromRows and toRows, each beside a loop that is written for the same columns.

const { deepStrictEqual } = require('node:assert');
const np = require('ndfold');
const { fromRows, toRows } = require('ndfold/table');

const COUNT = 1e5;

function rowsOf(make) {
  const draws = np.random.defaultRng(2).random(COUNT).toTypedArray();
  return Array.from(draws, make);
}

const readings = () => rowsOf((draw, i) => ({ id: i, x: draw, y: 3 * draw, z: i / 8 }));
const orders = () =>
  rowsOf((draw, i) => ({
    id: BigInt(i),
    at: new Date(1.7e12 + Math.floor(3e10 * draw)),
    shop: `shop ${Math.floor(1e6 * draw) % 400}`,
    price: draw < 0.05 ? null : 100 * draw,
    paid: i % 3 > 0,
  }));

function checkColumns(ours, plain) {
  for (const [name, values] of Object.entries(plain)) {
    if (values.codes)
      deepStrictEqual(
        ours[name].tolist(),
        Array.from(values.codes, (code) => values.texts[code]),
      );
    else deepStrictEqual(ours[name].toTypedArray(), values);
  }
}

/** The loop gets typed arrays, and a list of the texts. */
function tableOf(rows) {
  const table = fromRows(rows);
  const arrays = Object.entries(table).map(([name, column]) => [
    name,
    (column.codes ?? column).toTypedArray(),
  ]);
  return { table, ...Object.fromEntries(arrays), shops: table.shop?.categories.tolist() };
}

const FROM_ROWS = [
  {
    name: 'fromRows, four numbers',
    make: readings,
    ours: (rows) => fromRows(rows),
    plain(rows) {
      const [id, x, y, z] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        id[i] = row.id;
        x[i] = row.x;
        y[i] = row.y;
        z[i] = row.z;
      }
      return { id, x, y, z };
    },
    check: checkColumns,
  },
  {
    name: 'fromRows, five types',
    make: orders,
    ours: (rows) => fromRows(rows),
    plain(rows) {
      const { length } = rows;
      const [id, at, price] = [
        new BigInt64Array(length),
        new BigInt64Array(length),
        new Float64Array(length),
      ];
      const [paid, codes, known] = [new Uint8Array(length), new Int32Array(length), new Map()];
      for (let i = 0; i < length; i++) {
        const row = rows[i];
        id[i] = row.id;
        at[i] = BigInt(row.at.getTime());
        let code = known.get(row.shop);
        if (code === undefined) known.set(row.shop, (code = known.size));
        codes[i] = code;
        price[i] = row.price ?? NaN;
        paid[i] = row.paid ? 1 : 0;
      }
      return { id, at, shop: { codes, texts: [...known.keys()] }, price, paid };
    },
    check: checkColumns,
  },
];

const CONVERSIONS = [
  ...FROM_ROWS,
  {
    ...FROM_ROWS[0],
    name: 'fromRows, four numbers, with columns',
    ours: (rows) => fromRows(rows, { columns: ['id', 'x', 'y', 'z'] }),
  },
  {
    name: 'toRows, four numbers',
    make: () => tableOf(readings()),
    ours: ({ table }) => toRows(table),
    plain({ id, x, y, z }) {
      const rows = new Array(id.length);
      for (let i = 0; i < rows.length; i++) rows[i] = { id: id[i], x: x[i], y: y[i], z: z[i] };
      return rows;
    },
    check: deepStrictEqual,
  },
  {
    name: 'toRows, five types',
    make: () => tableOf(orders()),
    ours: ({ table }) => toRows(table),
    plain({ id, at, shop, shops, price, paid }) {
      const rows = new Array(id.length);
      for (let i = 0; i < rows.length; i++)
        rows[i] = {
          id: id[i],
          at: new Date(Number(at[i])),
          shop: shops[shop[i]],
          price: price[i],
          paid: paid[i] === 1,
        };
      return rows;
    },
    check: deepStrictEqual,
  },
  {
    name: 'toRows, the same for JSON',
    make: () => tableOf(orders()),
    ours: ({ table }) => toRows(table, { json: true }),
    plain({ id, at, shop, shops, price, paid }) {
      const rows = new Array(id.length);
      for (let i = 0; i < rows.length; i++)
        rows[i] = {
          id: Number(id[i]),
          at: new Date(Number(at[i])).toISOString(),
          shop: shops[shop[i]],
          price: Number.isNaN(price[i]) ? null : price[i],
          paid: paid[i] === 1,
        };
      return rows;
    },
    check: deepStrictEqual,
  },
];

module.exports = { CONVERSIONS };
