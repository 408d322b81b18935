// Readings that were logged in order by a wall clock, with short gaps filled and each sensor's change for an hour.
import * as np from 'ndfold';

export function sensorTrends(file: string, timeZone: string) {
  const { sensor, local, value } = np.loadColumns(file, {
    columns: { sensor: 'text', local: 'datetime64[s]', value: 'float64' },
  });
  // When the clocks go back, an hour comes twice. In its second pass, the log has already been that far.
  const isRepeat = local.lessEqual(np.max(local, { by: sensor, window: { size: Infinity, closed: 'left' } }));
  const at = np.where(
    isRepeat,
    np.fromLocalTime(local, timeZone, { disambiguation: 'later' }),
    np.fromLocalTime(local, timeZone, { disambiguation: 'earlier' }),
  );
  const filled = np.interpolate(value, { by: sensor, over: at, limit: 2 });
  const hours = at.subtract(at.slice(':1')).divide('1h');
  return {
    readings: { sensor, at, value: filled },
    trends: { sensor: sensor.categories, perHour: np.slope(hours, filled, { by: sensor, skipNan: true }) },
  };
}
