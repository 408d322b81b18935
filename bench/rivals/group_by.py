"""The group-by questions in Polars and DuckDB. Each holds the table in its own format, with text as categories."""

import functools

import numpy as np

TEXTS = ["id1", "id2", "id3"]


@functools.lru_cache(maxsize=1)
def polars_table(file):
    import polars as pl

    frame = pl.read_csv(file, null_values="nan", schema_overrides={name: pl.Categorical for name in TEXTS})
    return frame.with_columns(pl.col(["id4", "id5", "id6", "v1", "v2"]).cast(pl.Int32)).rechunk()


def in_polars(file, by, folds, is_flat):
    import polars as pl

    frame = polars_table(file).lazy()
    named = [eval(fold, {"pl": pl}).alias(f"r{i}") for i, fold in enumerate(folds)]
    return (frame.drop_nulls("v3").group_by(by).agg(named).explode("r0") if is_flat else frame.group_by(by).agg(named)).collect()


def polars_answer(file, by, folds, is_flat):
    import polars as pl

    frame = in_polars(file, by, folds, is_flat).with_columns(pl.col(pl.Categorical).cast(pl.String))
    frame = frame.sort([*by, "r0"], descending=[False] * len(by) + [True], nulls_last=True)
    return tuple(frame[f"r{i}"].cast(pl.Float64).to_numpy() for i in range(len(folds)))


@functools.lru_cache(maxsize=1)
def duckdb_table(load):
    import duckdb

    db = duckdb.connect()
    db.execute("set enable_progress_bar = false")
    db.execute(load)
    return db


def duckdb_answer(load, query, check):
    columns = duckdb_table(load).execute(query).execute(check).fetchnumpy().values()
    return tuple(np.ma.filled(np.ma.asarray(column).astype(float), np.nan) for column in columns)
