"""The jobs of bench/rows in Polars, with lazy scans that are told the columns' types."""

import numpy as np
import polars as pl
from polars import col

TYPES = {"date": pl.Datetime("us"), "time": pl.Datetime("us"), "count": pl.Int64, "volume": pl.Int64, "user": pl.String}
# The runner tries each of these, and the fastest counts.
VARIANTS = [{"key": key, "engine": engine} for key in (pl.String, pl.Categorical) for engine in ("in-memory", "streaming")]
variant = {}


def scan(name="table"):
    with open(f"{name}.csv") as file:
        names = file.readline().strip().split(",")
    types = {**TYPES, **dict.fromkeys(["origin", "location", "visitor"], variant["key"])}
    return pl.scan_csv(f"{name}.csv", schema={name: types.get(name, pl.Float64) for name in names})


def collect(query):
    return query.collect(engine=variant["engine"])


def worst_delays():
    each = [col("delay").quantile(q, "linear").alias(str(q)) for q in (0.5, 0.95, 0.99)]
    return collect(scan().group_by("origin").agg(each).sort("0.99", descending=True).head(5).drop("origin")).to_numpy().ravel()


def daily_totals():
    day = col("time").dt.replace_time_zone("UTC").dt.convert_time_zone("America/Chicago").dt.date()
    days = scan().group_by(day).agg(col("count").sum()).sort("time")
    count = col("count")
    return collect(days.select(n=pl.len(), running=count.cum_sum().sum(), weekly=count.rolling_mean(7, min_samples=1).sum())).row(0)


def bars():
    ticks, close, volume = collect(scan()).lazy(), col("close"), col("volume")
    groups = ticks.group_by(col("date").dt.truncate("5m"))
    parts = groups.agg(o=close.first(), h=close.max(), l=close.min(), c=close.last(), w=(close * volume).sum() / volume.sum())
    return [*collect(parts.drop("date").sum()).row(0), 1 - collect(ticks.select((close / close.cum_max()).min())).item()]


def outliers():
    wind = col("wind")
    filled = scan().with_row_index().with_columns(wind.fill_nan(None).forward_fill().over("location"))
    is_far = ((wind - wind.rolling_mean(30)).abs() > 3 * wind.rolling_std(30)).over("location")
    return collect(filled.filter(is_far).select(col("index").cast(pl.Int64).sum())).row(0)


def nearest():
    embeddings = np.load("table.npy")
    frame = pl.LazyFrame({"v": embeddings}).with_row_index()
    query = pl.lit(pl.Series(embeddings[42:43]))
    score = (col("v") * query).arr.sum() / (col("v") * col("v")).arr.sum().sqrt()
    return collect(frame.select("index", score=score).sort("score", descending=True).head(10))["index"]


def correlations():
    table = collect(scan())
    scores = table.select((pl.all() - pl.all().mean()) / pl.all().std(ddof=0))
    pairs = [pl.corr(a, b).alias(a + b) for i, a in enumerate(table.columns) for b in table.columns[:i]]
    return [table.width + 2 * sum(scores.select(pairs).row(0)), max(scores.max().row(0))]


def sessions():
    date = col("date")
    number = (date.diff() > pl.duration(minutes=30)).fill_null(True).cum_sum().over("visitor")
    groups = scan().with_columns(number=number).group_by("visitor", "number").agg(events=pl.len(), length=date.last() - date.first())
    return collect(groups.select(pl.len(), col("events").max(), col("length").dt.total_seconds().sum())).row(0)


def late_records():
    return collect(scan().merge_sorted(scan("late").sort("date"), "date").select(col("volume").cum_sum().sum())).row(0)


def by_key(table, *by):
    groups = table.group_by(by).agg(m=col("price").mean(), h=col("price").max())
    return collect(groups.select(pl.len(), col("m").sum(), col("h").sum())).row(0)


def by_one_key():
    return by_key(scan(), "location")


def by_two_keys():
    return by_key(scan(), "location", "origin")


def by_many_keys():
    return by_key(scan(), "user")


def from_parquet():
    return by_key(pl.scan_parquet("table.parquet"), "location")
