// Reads what the reference says of each function from its doc comment, its type and its definition, and lists
// what is missing from any of them.

const { existsSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');
const { root } = require('../freshness.js');
const { listFunctions } = require('./indexes.js');

const oneLine = (text) => text.replace(/\s*\n\s*/g, ' ').trim();

function parseComment(comment) {
  const [description, ...tags] = comment
    .replace(/^\s*\/\*\*|\*\/$/g, '')
    .replace(/^ *\* ?/gm, '')
    .split(/^@/m);
  const all = (name) =>
    tags.filter((tag) => tag.startsWith(name)).map((tag) => tag.slice(name.length).trim());
  const pairs = (name) => all(name).map((text) => /^\{?([^\s}]+)\}? (.*)/.exec(oneLine(text)).slice(1));
  const [example, returns, see] = ['example', 'returns', 'see'].map((name) => all(name)[0]);
  return {
    description: description.trim(),
    params: pairs('param'),
    throws: pairs('throws'),
    example,
    returns: returns && oneLine(returns),
    see,
  };
}

function commentOf(node) {
  const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  return statement.jsDoc?.at(-1).getText() ?? '';
}

/** The doc comment of each property that some parameter of the function may have. */
function optionTexts(checker, type) {
  const texts = new Map();
  const visit = (candidate) => {
    const bound = checker.getBaseConstraintOfType(candidate) ?? candidate;
    if (bound.isUnion()) return bound.types.forEach(visit);
    if (checker.isTupleType(bound)) return checker.getTypeArguments(bound).forEach(visit);
    for (const property of bound.getProperties()) {
      const text = oneLine(ts.displayPartsToString(property.getDocumentationComment(checker)));
      if (text.includes('Default: ')) texts.set(property.name, text);
    }
  };
  for (const signature of type.getCallSignatures())
    [
      ...(signature.typeParameters ?? []),
      ...signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
    ].forEach(visit);
  return texts;
}

function faultsOf(entry, type, members) {
  const { name, folder, definition, description, example, returns, args, options, isHeavy } = entry;
  const typeIsHeavy = type.getProperties().some((property) => property.name.includes('@LATER'));
  const needs = [
    [description, 'a description'],
    [example?.includes('; // => '), 'an @example with a result'],
    [returns, '@returns'],
    [args.length >= (definition?.args.length ?? 0), 'a @param for each argument'],
    ...options.map(([option, text]) => [
      text?.includes('Default: '),
      `a comment with a default for the option ${option}`,
    ]),
    [
      existsSync(join(root, 'test', 'functions', folder, `${name}.test.js`)),
      `test/functions/${folder}/${name}.test.js`,
    ],
    [
      !(definition?.method || definition?.chains) || members.some((member) => member.name === name),
      'its method in lib/ndarray/ndarray.ts',
    ],
    [typeIsHeavy === isHeavy, 'its type in HEAVY, in scripts/reference/indexes.js'],
  ];
  return needs.filter(([met]) => !met).map(([, what]) => `${entry.source} lacks ${what}`);
}

function membersOf(checker, symbol) {
  return checker
    .getDeclaredTypeOfSymbol(symbol)
    .getProperties()
    .filter(({ name }) => !/^(#|__)/.test(name))
    .map((member) => ({ name: member.name, node: member.declarations[0] }))
    .filter(({ node }) => !commentOf(node).includes('@internal'))
    .map(({ name, node }) => {
      const listed = node.parameters?.[0]?.type?.elements ?? node.parameters;
      const args = ts.isMethodDeclaration(node)
        ? listed.map(
            (item) =>
              `${item.dotDotDotToken ? '...' : ''}${item.name.getText()}${item.questionToken ? '?' : ''}`,
          )
        : undefined;
      return { name, args, description: oneLine(parseComment(commentOf(node)).description) };
    });
}

/** The library must have been built. */
function readDefinitions() {
  const np = require('ndfold');
  const { entryOf } = np[Symbol.for('ndfold.internals')];
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.json'), {}, ts.sys);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const exported = (source, name) => {
    const symbol = checker.tryGetMemberInModuleExports(
      name,
      checker.getSymbolAtLocation(program.getSourceFile(join(root, source))),
    );
    return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  };
  const members = membersOf(checker, exported('lib/ndarray/ndarray.ts', 'NDArray'));
  const faults = members
    .filter(({ description }) => !description)
    .map(({ name }) => `NDArray's ${name} lacks a comment`);

  const functions = listFunctions().map((listed) => {
    const symbol = exported(listed.source, listed.name);
    const type = checker.getTypeOfSymbol(symbol);
    const comment = parseComment(commentOf(symbol.declarations[0]));
    const func = listed.fullName.split('.').reduce((holder, key) => holder[key], np);
    // Constants, and functions that take no array, have no definition.
    const definition = /^(constants|dispatch|runtime)$/.test(listed.folder)
      ? undefined
      : entryOf(func).definition;
    const own = new Map(
      comment.params
        .filter(([name]) => name.startsWith('options.'))
        .map(([name, text]) => [name.slice('options.'.length), text]),
    );
    const texts = new Map([...optionTexts(checker, type), ...own]);
    const entry = {
      ...listed,
      ...comment,
      definition,
      isFunction: typeof func === 'function',
      args: comment.params.filter(([name]) => !/^\[?options\b/.test(name)),
      options: (definition?.options ?? [...texts.keys()]).map((name) => [name, texts.get(name)]),
      ufuncMethods: ['reduce', 'accumulate', 'reduceat', 'outer', 'at'].filter((method) =>
        Object.hasOwn(Object(func), method),
      ),
    };
    faults.push(...faultsOf(entry, type, members));
    return entry;
  });
  return { functions, members, faults };
}

module.exports = { readDefinitions };
