const np = require('ndfold');

test('it leaves what permutation gives', () => {
  for (const x of [np.arange(12).reshape([2, 6]).T, Int16Array.of(1, 2, 3, 4, 5), [5, 6, 7, 8]]) {
    np.random.seed(3);
    const wanted = np.random.permutation(x).tolist();
    np.random.seed(3);
    np.random.shuffle(x);
    expect(np.asarray(x).tolist()).toEqual(wanted);
  }
});
