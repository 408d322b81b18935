const { formatRatio, speedUp } = require('./report.js');

const [WIDTH, LEFT, TOP, ROW, RIGHT] = [760, 240, 62, 20, 50];
const TICKS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];

/** Bars of each row's speed-up, on a log scale that starts from NumPy's speed. */
function drawChart({ rows, machine, numpy }) {
  const share = (ratio) => Math.log(ratio / TICKS[0]) / Math.log(TICKS.at(-1) / TICKS[0]);
  const x = (ratio) => Math.round(LEFT + Math.min(1, Math.max(0, share(ratio))) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + rows.length * ROW;
  const text = (left, top, anchor, content, more = '') =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}"${more}>${content}</text>`;
  const grid = TICKS.map(
    (tick) =>
      `<path d="M${x(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? '#444' : '#ddd'}"/>${text(x(tick), bottom + 16, 'middle', `${tick}×`)}`,
  );
  const bars = rows.map((row, i) => {
    const [ratio, top] = [speedUp(row), TOP + i * ROW];
    const [from, to] = [x(1), x(ratio)].sort((a, b) => a - b);
    const bar = `<rect x="${from}" y="${top + 3}" width="${to - from}" height="${ROW - 6}" fill="${ratio < 1 ? '#d55e00' : '#0072b2'}"/>`;
    return (
      text(LEFT - 8, top + 14, 'end', row.name) + bar + text(to + 5, top + 14, 'start', formatRatio(ratio))
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 26, 'start', "NumPy's time ÷ ndfold's: to the right of 1×, ndfold is faster", ' font-size="16"'),
    text(16, 46, 'start', `${machine}; NumPy ${numpy}`),
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n');
}

module.exports = { drawChart };
