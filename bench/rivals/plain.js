// What one would write without a library: the benchmark's plain JavaScript column.
// Each takes a C-ordered NDArray's typed array and shape.

function sum({ data }) {
  let total = 0;
  for (let i = 0; i < data.length; i++) total += data[i];
  return total;
}

function maskedSum({ data }, { where: { data: mask } }) {
  let total = 0;
  for (let i = 0; i < data.length; i++) if (mask[i]) total += data[i];
  return total;
}

function axisSum({ data, shape: [rows, cols] }, { axis }) {
  const totals = new Float64Array(axis === 0 ? cols : rows);
  for (let row = 0; row < rows; row++) {
    if (axis === 0) {
      for (let col = 0; col < cols; col++) totals[col] += data[row * cols + col];
    } else {
      let total = 0;
      for (let col = 0; col < cols; col++) total += data[row * cols + col];
      totals[row] = total;
    }
  }
  return totals;
}

function cumsum({ data, shape }, { axis = -1, out } = {}) {
  const totals = out?.data ?? new Float64Array(data.length);
  const cols = shape.at(-1);
  if (axis === 0) {
    totals.set(data.subarray(0, cols));
    for (let i = cols; i < data.length; i++) totals[i] = totals[i - cols] + data[i];
    return totals;
  }
  for (let start = 0; start < data.length; start += cols) {
    for (let i = start, total = 0; i < start + cols; i++) totals[i] = total += data[i];
  }
  return totals;
}

function insert({ data }, where, value) {
  const places = typeof where === 'number' ? [where] : Float64Array.from(where.data, Number).sort();
  const result = new Float64Array(data.length + places.length);
  for (let i = 0, from = 0; i <= places.length; from = places[i++]) {
    result.set(data.subarray(from, places[i]), from + i);
    if (i < places.length) result[places[i] + i] = value;
  }
  return result;
}

function insertColumn({ data, shape: [rows, cols] }, place, value) {
  const result = new Float64Array(rows * (cols + 1));
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    for (let col = 0; col <= cols; col++) result[to++] = col === place ? value : data[from++];
  }
  return result;
}

module.exports = { axisSum, cumsum, insert, insertColumn, maskedSum, sum };
