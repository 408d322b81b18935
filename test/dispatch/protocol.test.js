// The hooks: NEP 18 for functions and NEP 13 for ufuncs.

const { cpSync } = require('node:fs');
const { join } = require('node:path');
const vm = require('node:vm');
const np = require('ndfold');
const { expectError, inNewProcess, root, scratchFolder } = require('../support/helpers.js');

const scratch = scratchFolder();
const dense = np.ones(2);

class Echo {
  [np.arrayFunction](func, types, args, kwargs) {
    return { func, types, args, kwargs };
  }
  [np.arrayUfunc](ufunc, method, inputs, kwargs) {
    return { ufunc, method, inputs, kwargs };
  }
}
const echo = new Echo();

/** A class that notes being asked, and declines. */
function decliner(name, asked, Base = Object) {
  const note = function () {
    asked.push(this.constructor.name);
    return np.NotImplemented;
  };
  return {
    [name]: class extends Base {
      [np.arrayFunction] = undefined;
      static {
        this.prototype[np.arrayFunction] = this.prototype[np.arrayUfunc] = note;
      }
    },
  }[name];
}

test('a hook gets the function, the types, the arguments, and the options as written', () => {
  expect(np.insert(dense, 1, echo, { axis: 0, out: undefined })).toStrictEqual({
    func: np.insert,
    types: [np.NDArray, Echo],
    args: [dense, 1, echo],
    kwargs: { axis: 0 },
  });
  expect([
    np.sum(echo).kwargs,
    np.sum(echo, [0, 1]).kwargs,
    np.var(echo).func.name,
    np.delete(echo, 0).func.name,
  ]).toEqual([{}, { axis: [0, 1] }, 'var', 'delete']);
  expectError(() => np.sum(echo, { keepDims: true }), 'TypeError', /keepdims/);
});

test('every listed function dispatches, and every exported one is listed or takes no array', () => {
  const listed = np.overridableFunctions();
  for (const func of listed) {
    const attempts = [1, 2, 3].flatMap((count) =>
      [{}, { like: echo }].map((options) => () => func(...Array(count).fill(echo), options)),
    );
    const answers = attempts.map((attempt) => {
      try {
        return attempt();
      } catch {
        return undefined;
      }
    });
    expect([func.name, answers.some((answer) => (answer?.func ?? answer?.ufunc) === func)]).toEqual([
      func.name,
      true,
    ]);
  }
  const unlisted = Object.keys(np).filter(
    (name) => typeof np[name] === 'function' && /^[a-z]/.test(name) && !listed.includes(np[name]),
  );
  expect(unlisted.sort()).toEqual([
    'categorical',
    'deserialize',
    'duckarray',
    'finfo',
    'frombuffer',
    'fuse',
    'iinfo',
    'load',
    'loadColumns',
    'loadtxt',
    'memory',
    'overridable',
    'overridableFunctions',
    'register',
    'resultType',
    'runtime',
    'saveColumns',
    'serialize',
    'setSpareMemory',
    'setThreads',
    'sniff',
  ]);
});

test('only relevant arguments are inspected', () => {
  const taken = [
    np.sum(dense, { out: echo }),
    np.mean(dense, { where: echo }),
    np.concatenate([dense, echo]),
    np.searchsorted(dense, 1, { sorter: echo }),
    np.histogram(dense, { weights: echo }),
  ];
  expect(taken.map(({ func }) => func.name)).toEqual([
    'sum',
    'mean',
    'concatenate',
    'searchsorted',
    'histogram',
  ]);
  for (const call of [() => np.sum(dense, { where: echo }), () => np.sum([echo]), () => np.array(echo)])
    expectError(call, 'TypeError', /instance of Echo/);
});

test('like dispatches creation, and is not passed on', () => {
  expect(np.zeros([2], { dtype: 'int8', like: echo })).toEqual({
    func: np.zeros,
    types: [Echo],
    args: [[2]],
    kwargs: { dtype: 'int8' },
  });
  expect([np.arange(1, 5, { like: echo }).args, np.ones(1, { like: dense }).tolist()]).toEqual([[1, 5], [1]]);
  expectError(() => np.zeros(1, { like: {} }), 'TypeError', /like: expected an array/);
});

test('each class is asked once, subclasses first, and if all decline nothing is coerced', () => {
  const asked = [];
  const Base = decliner('Base', asked);
  const [Sub, Other, Wrapped] = [
    decliner('Sub', asked, Base),
    decliner('Other', asked),
    decliner('Wrapped', asked, np.NDArray),
  ];
  expectError(
    () => np.concatenate([new Base(), new Other(), new Base(), new Sub()]),
    'TypeError',
    /^concatenate: no implementation for the types Sub, Base, Other/,
  );
  expect(asked.splice(0)).toEqual(['Sub', 'Base', 'Other']);
  expectError(
    () => np.concatenate([dense, new Other(), new Wrapped(dense.data)]),
    'TypeError',
    /Wrapped, NDArray, Other/,
  );
  expectError(
    () => np.add(new Base(), new Sub(), { where: new Other() }),
    'TypeError',
    /^add: .*Sub, Base, Other/,
  );
});

test('only NotImplemented moves on', () => {
  const answering = (answer) =>
    new (class {
      [np.arrayFunction] = 'ignored: the hook belongs to the class';
      static {
        this.prototype[np.arrayFunction] = answer;
      }
    })();
  expect(np.concatenate([answering(() => undefined), echo])).toBeUndefined();
  expectError(() => np.sum({ [np.arrayFunction]: () => 1 }), 'TypeError', /hook must be on its class/);
  const failure = new np.ValueError('mine');
  expect(() =>
    np.sum(
      answering(() => {
        throw failure;
      }),
    ),
  ).toThrow(/^mine$/);
});

test("NDArray's own hook runs the plain function for subclasses, and declines other types", () => {
  class Tagged extends np.NDArray {
    [np.arrayFunction](...call) {
      return { tagged: super[np.arrayFunction](...call) };
    }
    [np.arrayUfunc](...call) {
      return { tagged: super[np.arrayUfunc](...call) };
    }
  }
  const tagged = new Tagged(Float64Array.of(1, 2));
  expect([np.sum(tagged), np.add.reduce(tagged, null), tagged.sum()]).toEqual([
    { tagged: 3 },
    { tagged: 3 },
    3,
  ]);
  expect([np.append(tagged, echo), np.add(tagged, echo)]).toEqual([
    { tagged: np.NotImplemented },
    { tagged: np.NotImplemented },
  ]);
  expect(np.sum(new (class extends np.NDArray {})(dense.data))).toBe(2);
});

test('a subclass of a typed array or of Array can have a hook', () => {
  for (const Base of [Float64Array, Array]) {
    const Hooked = class extends Base {};
    expect(np.sum(Hooked.of(1, 2))).toBe(3);
    Hooked.prototype[np.arrayFunction] = () => 'hooked';
    expect(np.sum(Hooked.of(1, 2))).toBe('hooked');
  }
});

test('ufuncs and their methods go through arrayUfunc', () => {
  expect(np.greater(1, echo, { out: dense })).toEqual({
    ufunc: np.greater,
    method: '__call__',
    inputs: [1, echo],
    kwargs: { out: dense },
  });
  expect(np.add.reduce(echo, 1)).toEqual({
    ufunc: np.add,
    method: 'reduce',
    inputs: [echo],
    kwargs: { axis: 1 },
  });
  expect([np.maximum.accumulate(echo).method, np.multiply.reduceat(dense, echo).inputs]).toEqual([
    'accumulate',
    [dense, echo],
  ]);
  class OptedOut {}
  OptedOut.prototype[np.arrayUfunc] = null;
  expectError(() => np.add(1, new OptedOut()), 'TypeError', /opted out/);
});

test('with no hook, a method of the same name gets just the options given', () => {
  const series = { sum: (options) => ['sum', options], take: (...args) => args, insert: () => 'never' };
  expect([np.sum(series), np.sum(series, 0), np.take(series, [1], { mode: 'clip' })]).toEqual([
    ['sum', {}],
    ['sum', { axis: 0 }],
    [[1], { mode: 'clip' }],
  ]);
  expectError(() => np.insert(series, 0, 1), 'TypeError', /arr: expected an NDArray/);
});

describe('coercion', () => {
  class Partial {
    [np.arrayFunction](func) {
      return func === np.sum ? 'own' : np.NotImplementedButCoercible;
    }
    [np.toNDArray]() {
      return [1, 2];
    }
  }

  test('a coercible type is converted once no type has answered', () => {
    expect([
      np.sum(new Partial()),
      np.max(new Partial()),
      np.concatenate([new Partial(), dense]).size,
      np.zeros(1, { like: new Partial() }).size,
    ]).toEqual(['own', 2, 4, 1]);
    expect(np.append(new Partial(), echo).types).toEqual([Partial, Echo]);
    expectError(
      () => np.cumsum(dense, { out: new Partial() }),
      'TypeError',
      /out: Partial cannot be converted/,
    );
  });

  test('a type that declined is asked again, about the converted array', () => {
    class Picky {
      [np.arrayFunction](func, types) {
        return types.includes(Partial) ? np.NotImplemented : types;
      }
    }
    expect(np.append(new Picky(), new Partial())).toEqual([Picky, np.NDArray]);
  });

  test('it needs the conversion hook', () => {
    class Forgetful {
      [np.arrayFunction]() {
        return np.NotImplementedButCoercible;
      }
    }
    expectError(() => np.sum(new Forgetful()), 'TypeError', /no np.toNDArray hook/);
  });

  test('duckarray leaves what takes part, and asarray converts it', () => {
    const partial = new Partial();
    expect([
      np.duckarray(partial) === partial,
      np.duckarray(dense) === dense,
      np.duckarray([1]) instanceof np.NDArray,
    ]).toEqual([true, true, true]);
    expect([np.asarray(partial).tolist(), np.sum.implementation(partial)]).toEqual([[1, 2], 3]);
  });
});

test("overridable gives another library's function the protocol", () => {
  const scale = np.overridable(
    (a) => [a],
    function scale(a, { by = 2 } = {}) {
      return np.multiply(a, by);
    },
  );
  expect([
    scale.name,
    scale(3),
    scale.implementation(3, { by: 3 }),
    np.overridableFunctions().includes(scale),
  ]).toEqual(['scale', 6, 9, true]);
  expect(scale(echo, { by: 5 })).toEqual({ func: scale, types: [Echo], args: [echo], kwargs: { by: 5 } });
  expectError(
    () =>
      np.overridable(
        () => 1,
        () => 1,
      )(),
    'TypeError',
    /dispatcher/,
  );
});

test('a class from another realm takes part without importing ndfold', () => {
  expect(
    np.sum(
      vm.runInNewContext(`new (class { [Symbol.for('ndfold.arrayFunction')](func) { return func.name; } })`),
    ),
  ).toBe('sum');
});

test('two installed copies share arrays, registrations and errors', () => {
  for (const part of ['dist', 'package.json', 'build/Release/ndfold.node'])
    cpSync(join(root, part), join(scratch, part), { recursive: true });
  const results = inNewProcess(
    () => {
      const other = require(process.env.OTHER_COPY);
      class Foreign {}
      other.register(
        Foreign,
        { sum: () => 'registered', concatenate: () => 'accepted' },
        { accepts: [other.NDArray] },
      );
      const theirs = other.array([
        [1, 2],
        [3, 4],
      ]).T;
      const out = other.zeros(2);
      np.sum(theirs, { axis: 1, out });
      console.log(
        JSON.stringify([
          other.NDArray !== np.NDArray,
          out,
          np.add(theirs, np.ones(2)),
          np.sum(new Foreign()),
          np.concatenate([np.ones(1), new Foreign()]),
          new other.AxisError() instanceof np.ValueError,
        ]),
      );
    },
    { OTHER_COPY: scratch },
  );
  expect(results).toEqual([
    true,
    [4, 6],
    [
      [2, 4],
      [3, 5],
    ],
    'registered',
    'accepted',
    true,
  ]);
});

test('NDFOLD_ARRAY_FUNCTION=0 turns it off', () => {
  const program = () => {
    const Hooked = class extends Float64Array {
      [np.arrayFunction]() {
        return 'hooked';
      }
    };
    console.log(JSON.stringify([np.sum(Hooked.of(1, 2)), np.max(Hooked.of(1, 2), 0)]));
  };
  expect([inNewProcess(program), inNewProcess(program, { NDFOLD_ARRAY_FUNCTION: '0' })]).toEqual([
    ['hooked', 'hooked'],
    [3, 2],
  ]);
});

test('a long list asks its one class once', () => {
  const asked = [];
  const Many = decliner('Many', asked);
  expectError(() => np.concatenate(Array.from({ length: 100_000 }, () => new Many())), 'TypeError', /Many/);
  expect([asked.length, np.concatenate(Array(100_000).fill(dense)).sum()]).toEqual([1, 200_000]);
});
