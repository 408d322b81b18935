// `npm run test:verbs -- --store` writes the answers.

const { answerOf, caseOf, digestOf } = require('./cases.js');
const { digests } = require('./polars-answers.json');

test("seeded calls give Polars' answers", () => {
  const stored = digests.split(' ');
  expect(stored.length).toBeGreaterThan(900);
  expect(
    stored.flatMap((digest, seed) => (digestOf(answerOf(caseOf(seed))) === digest ? [] : [seed])),
  ).toEqual([]);
});
