"""The jobs of bench/rows in pandas and NumPy."""

import numpy as np
import pandas as pd


def worst_delays():
    delays = pd.read_csv("table.csv", usecols=["origin", "delay"], dtype={"origin": "category"})
    quantiles = delays.groupby("origin").delay.quantile([0.5, 0.95, 0.99]).unstack()
    return quantiles.nlargest(5, 0.99).to_numpy().ravel()


def daily_totals():
    events = pd.read_csv("table.csv", parse_dates=["time"])
    days = events.time.dt.tz_localize("UTC").dt.tz_convert("America/Chicago").dt.normalize()
    totals = events["count"].groupby(days).sum()
    return [len(totals), totals.cumsum().sum(), totals.rolling(7, min_periods=1).mean().sum()]


def bars():
    ticks = pd.read_csv("table.csv", parse_dates=["date"])
    groups = ticks.assign(worth=ticks.close * ticks.volume).groupby(ticks.date.dt.floor("5min"))
    weighted = groups.worth.sum() / groups.volume.sum()
    return [*groups.close.ohlc().sum(), weighted.sum(), 1 - (ticks.close / ticks.close.cummax()).min()]


def outliers():
    readings = pd.read_csv("table.csv", dtype={"location": "category"})
    wind = readings.groupby("location").wind.ffill()
    recent = wind.groupby(readings.location).rolling(30)
    mean, std = (values.droplevel(0).sort_index() for values in (recent.mean(), recent.std()))
    return [np.flatnonzero((wind - mean).abs() > 3 * std).sum()]


def nearest():
    embeddings = np.load("table.npy")
    scores = embeddings @ embeddings[42] / np.sqrt(np.einsum("ij,ij->i", embeddings, embeddings))
    best = np.argpartition(scores, -10)[-10:]
    return best[np.argsort(-scores[best])]


def correlations():
    table = pd.read_csv("table.csv").to_numpy()
    scores = (table - table.mean(0)) / table.std(0)
    return [np.corrcoef(scores, rowvar=False).sum(), scores.max()]


def sessions():
    events = pd.read_csv("table.csv", parse_dates=["date"], dtype={"visitor": "category"})
    starts = ~(events.groupby("visitor").date.diff() <= pd.Timedelta("30min"))
    dates = events.date.groupby([events.visitor, starts.groupby(events.visitor).cumsum()], observed=True)
    return [dates.ngroups, dates.size().max(), (dates.last() - dates.first()).dt.total_seconds().sum()]


def late_records():
    parts = [pd.read_csv(name, parse_dates=["date"]) for name in ("table.csv", "late.csv")]
    return [pd.concat(parts).sort_values("date", kind="stable").volume.cumsum().sum()]


def by_key(table, by):
    groups = table.groupby(by, observed=True).price.agg(["mean", "max"])
    return [len(groups), *groups.sum()]


def from_csv(*by):
    return by_key(pd.read_csv("table.csv", usecols=[*by, "price"], dtype=dict.fromkeys(by, "category")), list(by))


def by_one_key():
    return from_csv("location")


def by_two_keys():
    return from_csv("location", "origin")


def by_many_keys():
    return from_csv("user")


def from_parquet():
    return by_key(pd.read_parquet("table.parquet", columns=["location", "price"]), "location")
