// Runs the JavaScript examples of a Markdown page, in order and in one scope. In the reference, each
// has its own scope, with `np` in it.
// `expression; // => value` is compared with the value, arrays by `tolist()`.
// `expression; // throws Name` must throw that error.

const { deepStrictEqual, throws } = require('node:assert');
const { readFileSync } = require('node:fs');
const np = require('ndfold');

function blocksOf(file, language) {
  return Array.from(
    readFileSync(file, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm')),
    ([, code]) => code,
  );
}

function plain(value) {
  if (value instanceof np.NDArray) return value.tolist();
  return Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value, plain) : value;
}

/** Returns the values that were checked. */
async function runExamples(file) {
  const checked = [];
  const check = (actual, expected) => {
    checked.push(plain(actual));
    deepStrictEqual(checked.at(-1), expected);
  };
  const isReference = /reference.\w+\.md$/.test(file);
  const code = blocksOf(file, 'js')
    .map((block) => (isReference ? `{\nconst np = require('ndfold');\n${block}}` : block))
    .join('\n')
    .replace(/^import (?:\* as )?(.+) from (.+);/gm, 'var $1 = require($2);')
    .replace(/^(.+); \/\/ => (.+)$/gm, 'check($1, $2);')
    .replace(/^(.+); \/\/ throws (\w+).*$/gm, "throws(() => $1, { name: '$2' });");
  await new Function('require', 'check', 'throws', `return (async () => {${code}})()`)(
    require,
    check,
    throws,
  );
  return checked;
}

module.exports = { blocksOf, runExamples };
