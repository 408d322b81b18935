// How much more a visitor spends with variant B than with A, and a 95% interval for that from a bootstrap.
import * as np from 'ndfold';

export function abTest(file: string, seed: number, rounds = 2000) {
  const { variant, spent } = np.loadColumns(file, { columns: { variant: 'text', spent: 'float64' } });
  const [a, b] = [spent.mask(variant.equal('A')), spent.mask(variant.equal('B'))];
  // A generator of its own, so that no other request's draws change the answer.
  const rng = np.random.defaultRng(seed);
  const resampledMeans = (values: typeof spent) =>
    rng.choice(values, { size: [rounds, values.size] }).mean(1);
  const lifts = resampledMeans(b).subtract(resampledMeans(a));
  const [low, high] = np.quantile(lifts, [0.025, 0.975]).toArray();
  return { lift: b.mean() - a.mean(), low, high, chanceOfGain: lifts.greater(0).mean() };
}
