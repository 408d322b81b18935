const arrow = require('apache-arrow');
const np = require('ndfold');
const { columnsFromArrow, fromArrow, registerArrow, toArrow } = require('ndfold/arrow');

test('a record goes to a Table, through IPC, and back', () => {
  const columns = {
    who: np.categorical(['b', null, 'a']),
    n: np.array([1n, 2n ** 60n, 3n]),
    at: np.array([-1, null, 5], { dtype: 'datetime64[us]' }),
    day: np.array([0, 1, null], { dtype: 'datetime64[D]' }),
  };
  const back = columnsFromArrow(arrow.tableFromIPC(arrow.tableToIPC(toArrow(columns))));
  const seen = (record) =>
    Object.entries(record).map(([name, column]) => [name, column.dtype, column.tolist()]);
  expect(seen(back)).toEqual(seen(columns));
  expect(fromArrow(toArrow(np.array([1.5], { dtype: 'float16' }))).tolist()).toEqual([1.5]);
});

test('by and window pass over nulls, and a dictionary Vector is a key', () => {
  const undo = registerArrow();
  const [values, by] = [arrow.vectorFromArray([1, null, 4, 8]), arrow.vectorFromArray(['b', 'b', null, 'b'])];
  const list = (result) => [...result];
  expect([
    list(np.mean(values, { by })),
    list(np.sum(values, { window: 2 })),
    list(np.median(values, { by })),
    np.sum([1, 2, 4, 8], { by }).tolist(),
  ]).toEqual([
    [4.5, 4],
    [1, 1, 4, 12],
    [4.5, 4],
    [11, 4],
  ]);
  undo();
});

test('bools and long whole numbers with nulls keep their type with fillValue', () => {
  const table = new arrow.Table({
    ok: arrow.vectorFromArray([true, null], new arrow.Bool()),
    id: arrow.vectorFromArray([2n ** 60n + 1n, null], new arrow.Int64()),
  });
  const values = (options) =>
    Object.values(columnsFromArrow(table, options)).map((column) => column.tolist());
  expect(values()).toEqual([
    ['true', null],
    ['1152921504606846977', null],
  ]);
  for (const columns of [undefined, { ok: 'bool', id: 'int64' }])
    expect(values({ columns, fillValue: 0 })).toEqual([
      [true, false],
      [2n ** 60n + 1n, 0n],
    ]);
  expect(() => values({ columns: { ok: 'bool' } })).toThrow(
    /column 'ok' has missing values, and bool has no NaN; give fillValue/,
  );
});
