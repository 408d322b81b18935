// 200,000 U.S. flights, from the Bureau of Transportation Statistics by way of vega-datasets.

const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const np = require('ndfold');

const file = join(require.resolve('vega-datasets'), '..', '..', 'data', 'flights-200k.json');
const records = JSON.parse(readFileSync(file, 'utf8'));
const flights = np.array(records.map(({ delay, distance }) => [delay, distance]));
const delay = flights.slice(':', 0); // A view of one column: nothing is copied.
const distance = flights.slice(':', 1);

const [minutesLate, miles] = np.sum(flights, { axis: 0 });
const lateMiles = np.sum(distance, { where: np.greater(delay, 15) });
const milesSoFar = np.cumsum(distance);
const table = np.insert(flights, 2, milesSoFar, { axis: 1 });

const format = (number) => number.toLocaleString('en-US');
console.log(`${format(flights.shape[0])} flights, on ${np.runtime().isa}`);
console.log(`Column totals: ${format(miles)} miles, ${format(minutesLate)} minutes of delay`);
console.log(`Flown over 15 minutes late: ${format(lateMiles)} miles`);
console.log(`Running total at flight 100,000: ${format(milesSoFar.get(99_999))} miles`);
console.log('Delay, distance and miles so far (inserted), for the last three flights:');
console.log(table.slice('-3:').astype('int64'));
