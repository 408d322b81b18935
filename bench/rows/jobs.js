// The jobs of examples/jobs, on generated files. Each contender goes from the file to a few numbers, which must agree.
//   write(folder, rows)   makes the files
//   ndfold(jobs, folder), polars(pl, folder), duckdb(folder)   the last gives SQL, for both builds
// rivals/jobs_polars.py and rivals/jobs_pandas.py have the rest.

const { join } = require('node:path');
const { csv, keys, np, rowOf, save, scan, table, times, total } = require('../harness/job-files.js');

const MEASURES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
const DIMENSIONS = 384;
const ZONE = 'America/Chicago';

module.exports = [
  {
    name: 'worst delays',
    write: (folder, rows) =>
      save(folder, {
        date: times(rows, 6),
        origin: keys(rows, 300),
        delay: np().random.randn(rows).exp().multiply(20).round(2),
      }),
    ndfold(jobs, folder) {
      const { p50, p95, p99 } = jobs.worstDelays(table(folder));
      return np().stack([p50, p95, p99], 1).ravel().tolist();
    },
    polars(pl, folder) {
      const each = [0.5, 0.95, 0.99].map((q, i) => pl.col('delay').quantile(q).alias(`q${i}`));
      return rowOf(
        scan(pl, folder)
          .groupBy('origin')
          .agg(...each)
          .sort('q2', true)
          .limit(5)
          .drop('origin')
          .collectSync(),
      );
    },
    // Polars for Node has only the nearest value as a quantile.
    polarsRtol: 0.1,
    duckdb: (folder) =>
      `select q[1], q[2], q[3] from (select quantile_cont(delay, [0.5, 0.95, 0.99]) q from ${csv(folder)} group by origin) order by q[3] desc limit 5`,
  },
  {
    name: 'daily totals',
    write: (folder, rows) =>
      save(folder, { time: times(rows, 30), count: np().random.randint(1, 500, rows) }),
    ndfold(jobs, folder) {
      const { day, running, weekMean } = jobs.dailyTotals(table(folder), ZONE);
      return [day.size, total(running), total(weekMean)];
    },
    polars(pl, folder) {
      const day = pl
        .col('time')
        .dt.replaceTimeZone('UTC')
        .dt.convertTimeZone(ZONE)
        .dt.truncate('1d')
        .alias('day');
      const days = scan(pl, folder).groupBy(day).agg(pl.col('count').sum()).sort('day');
      const count = pl.col('count').cast(pl.Float64);
      return rowOf(
        days
          .select(
            count.count().alias('n'),
            count.cumSum().sum().alias('r'),
            count.rollingMean({ windowSize: 7, minPeriods: 1 }).sum(),
          )
          .collectSync(),
      );
    },
    duckdb: (folder) => `select count(*), sum(running), sum(weekly) from (
      select sum(total) over (order by day) running, avg(total) over (order by day rows 6 preceding) weekly from (
        select (time at time zone 'UTC' at time zone '${ZONE}')::date as day, sum(count) total from ${csv(folder)} group by 1))`,
  },
  {
    name: 'bars',
    write: (folder, rows) =>
      save(folder, {
        date: times(rows, 2),
        close: np().cumsum(np().random.randn(rows)).multiply(1e-4).exp().multiply(100).round(3),
        volume: np().random.randint(1, 1000, rows),
      }),
    ndfold(jobs, folder) {
      const bars = jobs.bars(table(folder), '5m');
      return [
        ...['first', 'high', 'low', 'last', 'weightedMean'].map((name) => total(bars[name])),
        bars.drawdown,
      ];
    },
    polars(pl, folder) {
      const [ticks, close, volume] = [
        scan(pl, folder).collectSync().lazy(),
        pl.col('close'),
        pl.col('volume'),
      ];
      const parts = [
        close.first(),
        close.max(),
        close.min(),
        close.last(),
        close.mul(volume).sum().div(volume.sum()),
      ];
      const bars = ticks
        .groupBy(pl.col('date').dt.truncate('5m'))
        .agg(...parts.map((part, i) => part.alias(`p${i}`)));
      return [
        ...rowOf(bars.drop('date').sum().collectSync()),
        1 - rowOf(ticks.select(close.div(close.cumMax()).min()).collectSync())[0],
      ];
    },
    duckdb: (folder) => `create or replace temp table t as from ${csv(folder)};
      select sum(o), sum(h), sum(l), sum(c), sum(w), (select 1 - min(close / peak) from (select close, max(close) over (rows unbounded preceding) peak from t)) from (
        select arg_min(close, rowid) o, max(close) h, min(close) l, arg_max(close, rowid) c, sum(close * volume) / sum(volume) w from t group by time_bucket(interval 5 minutes, date))`,
  },
  {
    name: 'outliers',
    write: (folder, rows) =>
      save(folder, {
        location: keys(rows, 100),
        wind: np().where(np().random.rand(rows).less(0.02), NaN, np().random.randn(rows).add(10).round(4)),
      }),
    ndfold: (jobs, folder) => [total(jobs.outliers(table(folder)).row)],
    polars(pl, folder) {
      const [wind, window] = [pl.col('wind'), { windowSize: 30, minPeriods: 30 }];
      const filled = scan(pl, folder)
        .withRowIndex('row')
        .withColumns(wind.fillNan(pl.lit(null)).forwardFill().over('location'));
      const isFar = wind
        .sub(wind.rollingMean(window).over('location'))
        .abs()
        .gt(wind.rollingStd(window).over('location').mul(3));
      return rowOf(filled.filter(isFar).select(pl.col('row').cast(pl.Float64).sum()).collectSync());
    },
    duckdb: (folder) => `select sum(n) from (
      select n, abs(wind - avg(wind) over w) > 3 * stddev(wind) over w and count(wind) over w = 30 far from (
        select n, location, last_value(wind ignore nulls) over (partition by location order by n) wind from (
          select row_number() over () - 1 n, * from ${csv(folder)}))
      window w as (partition by location order by n rows 29 preceding)) where far`,
  },
  {
    name: 'nearest',
    rowsEach: 100,
    write: (folder, rows) =>
      np().save(join(folder, 'table.npy'), np().random.randn([rows, DIMENSIONS]).astype('float32')),
    ndfold: (jobs, folder) => jobs.nearest(join(folder, 'table.npy'), 42).row.tolist(),
    // The builds for Node cannot read .npy. In Python the runner loads it with NumPy, as the table `embeddings`.
    pyDuckdb: () =>
      'select n from embeddings order by array_cosine_similarity(v, (select v from embeddings where n = 42)) desc limit 10',
  },
  {
    name: 'correlations',
    write(folder, rows) {
      const shared = np().random.randn(rows);
      save(
        folder,
        Object.fromEntries(
          MEASURES.map((name, i) => [
            name,
            np()
              .random.randn(rows)
              .add(shared.multiply(i + 1))
              .round(3),
          ]),
        ),
      );
    },
    ndfold(jobs, folder) {
      const { scores, correlation } = jobs.correlations(table(folder), MEASURES);
      return [total(correlation), scores.max()];
    },
    polars(pl, folder) {
      const read = scan(pl, folder).collectSync();
      const scores = read.select(
        ...MEASURES.map((name) => pl.col(name).sub(pl.col(name).mean()).div(pl.col(name).std())),
      );
      const pairs = MEASURES.flatMap((a, i) =>
        MEASURES.slice(0, i).map((b) => pl.pearsonCorr(a, b).alias(a + b)),
      );
      return [
        rowOf(scores.select(...pairs)).reduce((sum, r) => sum + 2 * r, MEASURES.length),
        Math.max(...rowOf(scores.max())) * Math.sqrt(read.height / (read.height - 1)),
      ];
    },
    duckdb: (folder) => `create or replace temp table t as from ${csv(folder)};
      select ${MEASURES.length} + 2 * (${MEASURES.flatMap((a, i) => MEASURES.slice(0, i).map((b) => `corr(${a}, ${b})`)).join(' + ')}), greatest(${MEASURES.map((name) => `max(${name})`)}) from (
        select ${MEASURES.map((name) => `(${name} - m${name}) / s${name} ${name}`)} from t, (select ${MEASURES.map((name) => `avg(${name}) m${name}, stddev_pop(${name}) s${name}`)} from t))`,
  },
  {
    name: 'sessions',
    write: (folder, rows) => save(folder, { visitor: keys(rows, 2000), date: times(rows, 1) }),
    ndfold(jobs, folder) {
      const { length, events } = jobs.sessions(table(folder));
      return [events.size, events.max(), total(length)];
    },
    polars(pl, folder) {
      const [second, previous] = [pl.col('second'), pl.col('second').shift(1).over('visitor')];
      const events = scan(pl, folder)
        .withColumns(pl.col('date').cast(pl.Int64).div(1e6).alias('second'))
        .withColumns(second.sub(previous).fillNull(1e9).gt(1800).cast(pl.Int32).alias('number'));
      const sessions = events
        .withColumns(pl.col('number').cumSum().over('visitor'))
        .groupBy(['visitor', 'number'])
        .agg(second.count().alias('events'), second.last().sub(second.first()));
      return rowOf(
        sessions
          .select(pl.col('events').count().alias('n'), pl.col('events').max(), second.sum())
          .collectSync(),
      );
    },
    duckdb: (folder) => `select count(*), max(events), sum(length) from (
      select count(*) events, epoch(max(date) - min(date)) length from (
        select visitor, date, sum(starts) over (partition by visitor order by date) number from (
          select *, coalesce(date - lag(date) over (partition by visitor order by date) > interval 30 minutes, true)::int starts from ${csv(folder)}))
      group by visitor, number)`,
  },
  {
    name: 'late records',
    write(folder, rows) {
      const date = np().arange(rows, { dtype: 'int64' }).multiply(2).add(1_600_000_000);
      save(folder, { date: date.astype('datetime64[s]'), volume: np().random.randint(1, 1000, rows) });
      save(
        folder,
        {
          date: np()
            .random.choice(date, { size: rows / 100, replace: false })
            .add(1)
            .astype('datetime64[s]'),
          volume: np().random.randint(1, 1000, rows / 100),
        },
        'late',
      );
    },
    ndfold: (jobs, folder) => [
      Number(jobs.withLateRecords(table(folder), table(folder, 'late')).running.sum()),
    ],
    polars(pl, folder) {
      const merged = pl
        .concat(['table', 'late'].map((name) => scan(pl, folder, name).collectSync()))
        .sort('date');
      return rowOf(merged.select(pl.col('volume').cumSum().sum()));
    },
    duckdb: (folder) =>
      `select sum(running) from (select sum(volume) over (order by date rows unbounded preceding) running from ${csv(folder, ['table', 'late'])})`,
  },
];
