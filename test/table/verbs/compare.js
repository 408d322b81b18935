// Compares the verbs with a live Polars, from RIVALS_PYTHON. With --store, it keeps digests of Polars' first answers for `npm test`.

const { strictEqual } = require('node:assert');
const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { answerOf, caseOf, digestOf, rounded } = require('./cases.js');

const [COUNT, STORED] = [16_000, 960];

const cases = Array.from({ length: COUNT }, (_, seed) => caseOf(seed));
const { polars, answers } = JSON.parse(
  execFileSync(process.env.RIVALS_PYTHON ?? 'python3', [join(__dirname, 'polars_answers.py')], {
    input: JSON.stringify(cases),
    maxBuffer: 2 ** 28,
  }),
);
cases.forEach((call, seed) => {
  const [ours, theirs] = [answerOf(call), rounded(answers[seed])];
  strictEqual(ours, theirs, `seed ${seed}: ${JSON.stringify(call)}\nndfold: ${ours}\nPolars: ${theirs}`);
});
console.log(`${COUNT} calls agree with Polars ${polars}.`);
if (process.argv.includes('--store')) {
  const digests = answers.slice(0, STORED).map((answer) => digestOf(rounded(answer)));
  writeFileSync(
    join(__dirname, 'polars-answers.json'),
    `${JSON.stringify({ polars, digests: digests.join(' ') }, null, 2)}\n`,
  );
}
