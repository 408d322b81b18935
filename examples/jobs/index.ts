export { bars } from './bars.js';
export { correlations } from './correlations.js';
export { dailyTotals } from './daily-totals.js';
export { withLateRecords } from './late-records.js';
export { nearest } from './nearest.js';
export { outliers } from './outliers.js';
export { sessions } from './sessions.js';
export { worstDelays } from './worst-delays.js';
