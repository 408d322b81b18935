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
