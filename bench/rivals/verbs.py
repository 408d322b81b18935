"""The tables of the suite `verbs` in Polars and DuckDB. Text is an enum, which all the tables share."""

import functools
import pathlib

TEXTS = ["shop", "user", "code"]


@functools.cache
def polars_tables(folder):
    import polars as pl

    frames = {file.stem: pl.read_parquet(file) for file in pathlib.Path(folder).glob("*.parquet")}
    enums = {
        name: pl.Enum(pl.concat([frame[name] for frame in frames.values() if name in frame]).unique().sort())
        for name in TEXTS
    }
    return {
        stem: frame.cast({name: enums[name] for name in TEXTS if name in frame}).rechunk()
        for stem, frame in frames.items()
    }


def polars_totals(frame, is_ordered):
    import polars as pl

    weights = pl.int_range(pl.len()) % 7 if is_ordered else pl.col("y") if "y" in frame else 1
    return frame.select((pl.col("x") * weights).sum()).item()


@functools.cache
def duckdb_tables(load):
    import duckdb

    db = duckdb.connect()
    db.execute("set enable_progress_bar = false")
    db.execute(load)
    return db
