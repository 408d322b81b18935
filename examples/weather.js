// Four years of daily weather in Seattle and New York, from NOAA by way of vega-datasets.

const { join } = require('node:path');
const np = require('ndfold');

const file = join(require.resolve('vega-datasets'), '..', '..', 'data', 'weather.csv');
const { location, date, precipitation } = np.loadColumns(file);

const byYear = np.categorical({ location, year: np.datePart(date, 'year') });
const yearly = np.sum(precipitation, { by: byYear });
const lastWeek = np.sum(precipitation, { by: location, window: { span: '7D', over: date } });
const wettest = np.argmax(lastWeek, { by: location });
const wetDays = np.mean(precipitation.greater(0), { by: location });

console.log(`${date.size} days of weather. Which city is wetter?`);
for (const [i, city] of location.categories.tolist().entries()) {
  const totals = yearly.mask(np.categorical(byYear.categories.location).equal(city)).round();
  const row = wettest.get(i);
  console.log(`${city}: rain or snow on ${Math.round(100 * wetDays.get(i))}% of days`);
  console.log(`  mm in each year from ${byYear.categories.year.get(0)}: ${totals.tolist().join(', ')}`);
  console.log(
    `  wettest week: ${lastWeek.get(row).toFixed(0)} mm, up to ${date.get(row).toISOString().slice(0, 10)}`,
  );
}
