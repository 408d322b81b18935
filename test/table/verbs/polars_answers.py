"""Answers the calls of cases.js with Polars: a JSON list of calls in, and one of answers out."""

import json
import sys

import polars as pl

TYPES = {
    "text": pl.String,
    "float64": pl.Float64,
    "float32": pl.Float32,
    "int64": pl.Int64,
    "int32": pl.Int32,
    "uint8": pl.UInt8,
    "bool": pl.Boolean,
    "datetime64[ms]": pl.Datetime("ms"),
    "timedelta64[ms]": pl.Duration("ms"),
}


def frame_of(columns):
    def series(name, dtype, values):
        given = pl.Int64 if "[" in dtype else TYPES[dtype]
        return pl.Series(name, values, dtype=given, strict=False).cast(TYPES[dtype])

    return pl.DataFrame([series(name, *column) for name, column in columns.items()])


def listed(frame):
    return [[column.name, column.to_physical().to_list()] for column in frame]


def lookup(t, other, options):
    t, other = frame_of(t).with_row_index(), frame_of(other).with_columns(found=True)
    on = options.get("on", [])
    if "asOf" in options:
        ticks = pl.col("at").to_physical()
        known, theirs = (
            frame.drop_nulls([*on, "at"]).with_columns(ticks).sort("at", maintain_order=True) for frame in (t, other)
        )
        matched = known.join_asof(
            theirs, on="at", by=on or None, tolerance=options.get("tolerance"), check_sortedness=False
        )
        joined = t.join(matched.select("index", "y", "n", "found"), on="index", how="left", maintain_order="left")
    else:
        joined = t.join(other, on=on, how="left", maintain_order="left")
    if joined.height > t.height:
        return "may match only one"
    if options["unmatched"] == "error" and joined["found"].null_count() > 0:
        return "has no match"
    if options["unmatched"] == "drop":
        joined = joined.drop_nulls("found")
    return listed(joined.drop("index", "found").with_columns(pl.col("n").fill_null(options["fillValue"]["n"])))


def pivot(t, options):
    t = frame_of(t).select(pl.all().to_physical())
    fold = getattr(pl.col("x"), options["fold"].removeprefix("nan"))()
    cells = {(a, b): x for a, b, x in t.group_by("a", "b").agg(fold).rows()}
    rows, columns = (t[name].unique().sort(nulls_last=True).to_list() for name in "ab")
    values = [cells.get((a, b), options["fillValue"]) for a in rows for b in columns]
    return [["rows", rows], ["columns", columns], ["values", values]]


def describe(t):
    def summary(column):
        known = column.drop_nulls().to_physical()
        is_date = column.dtype == pl.Datetime
        numbers = (known.clear() if is_date or column.dtype == pl.String else known).cast(pl.Float64)
        quantiles = dict(zip(["min", "p25", "median", "p75", "max"], [0, 0.25, 0.5, 0.75, 1]))
        return {
            "column": column.name,
            "count": len(known),
            "missing": column.null_count(),
            "distinct": known.n_unique(),
            "mean": numbers.mean(),
            "std": numbers.std(),
            **{name: numbers.quantile(q, "linear") for name, q in quantiles.items()},
            "earliest": known.min() if is_date else None,
            "latest": known.max() if is_date else None,
        }

    rows = [summary(column) for column in frame_of(t)]
    return [[name, [row[name] for row in rows]] for name in rows[0]]


def cut(t, edges, right):
    bins = frame_of(t)["x"].cut(edges, labels=["below", *"cab", "above"], left_closed=not right).cast(pl.String)
    return [["x", [None if label in ("below", "above") else label for label in bins]]]


VERBS = {
    "cut": cut,
    "sortBy": lambda t, names, options: listed(frame_of(t).sort(names, **options, nulls_last=True, maintain_order=True)),
    "distinct": lambda t, names, options: listed(frame_of(t).unique(names, **options, maintain_order=True)),
    "lookup": lookup,
    "pivot": pivot,
    "take": lambda t, rows: listed(frame_of(t).select(pl.all().gather(pl.Series(rows, dtype=pl.Int64)))),
    "mask": lambda t, keep: listed(frame_of(t).filter(pl.Series(keep, dtype=pl.Boolean))),
    "slice": lambda t, start, stop: [[name, values[start:stop]] for name, values in listed(frame_of(t))],
    "concatenate": lambda tables: listed(pl.concat(map(frame_of, tables))),
    "describe": describe,
}

answers = [VERBS[verb](*args) for verb, *args in json.load(sys.stdin)]
json.dump({"polars": pl.__version__, "answers": answers}, sys.stdout)
