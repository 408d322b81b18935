"""Parquet files from pyarrow, Polars and DuckDB, and what those libraries read from ours. compare.js runs it.

`write FOLDER` makes files over types, encodings, codecs, page versions and nulls, each with its expected values.
`read FILE` prints each library's reading of a file.
"""

import itertools
import json
import random
import sys
import uuid
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

rng = random.Random(1)
WORDS = ["", "a", "NA", "naïve", "東京", "😀", " x ", "a,b\n", "'=1", "long " * 30]


def integer(kind, bits, signed, dtype):
    low = -(2 ** (bits - 1)) if signed else 0
    ends = [low, low + 2**bits - 1, 0]
    draw = lambda: rng.choice(ends) if rng.random() < 0.05 else low + rng.getrandbits(bits)
    return kind, dtype, draw, str, ["DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"]


def real(kind, scalar, dtype):
    odd = [0.0, -0.0, float("inf"), float("-inf")]
    draw = lambda: scalar(rng.choice(odd) if rng.random() < 0.05 else rng.uniform(-1, 1) * 10 ** rng.randint(-4, 4))
    return kind, dtype, draw, lambda value: json.dumps(float(value)), ["BYTE_STREAM_SPLIT"]


def time(kind, unit, most):
    return kind, f"datetime64[{unit}]", lambda: rng.randint(-most, most), str, ["DELTA_BINARY_PACKED"]


def decimal(precision, scale):
    kind = (pa.decimal128 if precision <= 38 else pa.decimal256)(precision, scale)
    draw = lambda: Decimal(f"{rng.choice('+-')}{rng.randrange(10 ** rng.randint(precision // 2, precision))}e-{scale}")
    if scale == 0:
        return kind, "text" if precision > 18 else "int64", draw, lambda value: str(int(value)), []
    return kind, "float64", draw, lambda value: repr(float(Fraction(value))), []


def word():
    return rng.choice(WORDS) + rng.choice(["", str(rng.getrandbits(rng.randint(1, 40)))])


def escaped(value):
    return value.decode("utf8", "surrogateescape")


TEXTS = ["DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"]
# For each: its type, ours, how to draw a value, how to show one, and the encodings besides plain and a dictionary.
TYPES = {
    "bool": (pa.bool_(), "bool", lambda: rng.random() < 0.5, json.dumps, ["RLE"]),
    "int8": integer(pa.int8(), 8, True, "int32"),
    "uint16": integer(pa.uint16(), 16, False, "uint32"),
    "int32": integer(pa.int32(), 32, True, "int32"),
    "uint32": integer(pa.uint32(), 32, False, "uint32"),
    "int64": integer(pa.int64(), 64, True, "int64"),
    "uint64": integer(pa.uint64(), 64, False, "uint64"),
    "small": integer(pa.int64(), 11, True, "int64"),
    "float16": real(pa.float16(), np.float16, "float32"),
    "float32": real(pa.float32(), np.float32, "float32"),
    "float64": real(pa.float64(), np.float64, "float64"),
    "date": time(pa.date32(), "D", 700_000),
    "ms": time(pa.timestamp("ms"), "ms", 2**45),
    "us": time(pa.timestamp("us", "UTC"), "us", 2**55),
    "ns": time(pa.timestamp("ns"), "ns", 2**62),
    **{f"decimal{p}_{s}": decimal(p, s) for p, s in [(9, 2), (18, 0), (18, 6), (20, 0), (38, 0), (38, 18), (70, 30)]},
    "text": (pa.string(), "text", word, str, TEXTS),
    "binary": (pa.binary(), "text", lambda: rng.randbytes(rng.randint(0, 6)), escaped, TEXTS),
    "fixed": (pa.binary(5), "text", lambda: rng.randbytes(5), escaped, ["DELTA_BYTE_ARRAY", "BYTE_STREAM_SPLIT"]),
    "uuid": (pa.uuid(), "text", lambda: rng.randbytes(16), lambda value: str(uuid.UUID(bytes=value)), []),
}
CODECS = ["none", "snappy", "gzip", "brotli", "lz4", "zstd"]


def table_of(names, rows, nulls, repeats=False):
    columns, expected = {}, {}
    for name in names:
        kind, dtype, draw, show, _ = TYPES[name]
        pool = [draw() for _ in range(300)]
        values = [None if rng.random() < nulls else rng.choice(pool) if repeats else draw() for _ in range(rows)]
        columns[name] = pa.array(values, kind)
        expected[name] = {"dtype": dtype, "values": [None if value is None else show(value) for value in values]}
    return pa.table(columns), expected


def write(folder):
    numbers = itertools.count()

    def path_for(title, expected):
        path = Path(folder, f"{next(numbers)} {title}")
        Path(f"{path}.json").write_text(json.dumps(expected))
        return f"{path}.parquet"

    for encoding in ["PLAIN", "dictionary", "RLE", "DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT", *TEXTS]:
        names = [name for name, own in TYPES.items() if encoding in ["PLAIN", "dictionary", *own[4]]]
        how = {} if encoding == "dictionary" else {"use_dictionary": False, "column_encoding": encoding}
        for codec, version, nulls in itertools.product(CODECS, ["1.0", "2.0"], [0, 0.3, 1]):
            table, expected = table_of(names, rng.randint(600, 1500), nulls, rng.random() < 0.5)
            if nulls == 0 and rng.random() < 0.5:
                table = table.cast(pa.schema([field.with_nullable(False) for field in table.schema]))
            pq.write_table(
                table,
                path_for(f"{encoding} {codec} {version} {nulls}", expected),
                compression=codec,
                data_page_version=version,
                row_group_size=rng.choice([250, 700, 10**6]),
                data_page_size=rng.choice([100, 10**6]),
                write_batch_size=rng.choice([37, 1024]),
                dictionary_pagesize_limit=rng.choice([500, 10**6]),
                write_page_checksum=rng.random() < 0.5,
                store_decimal_as_integer=rng.random() < 0.5,
                **how,
            )

    for nulls in [0, 0.3]:
        table, expected = table_of(["us", "ns"], 1000, nulls)
        pq.write_table(table, path_for("INT96", expected), use_deprecated_int96_timestamps=True)
        table, expected = table_of(["small", "text"], 1000, nulls)
        inner = pa.StructArray.from_arrays([column.chunk(0) for column in table.columns], table.column_names)
        pq.write_table(pa.table({"s": inner}), path_for("struct", {f"s.{k}": v for k, v in expected.items()}))

    # Large pages have many blocks, and the higher levels use more of each format.
    for repeats in [False, True]:
        table, expected = table_of(["small", "float64", "text"], 200_000, 0.01, repeats)
        for codec, level in [("snappy", None), ("lz4", 1), ("lz4", 12), *(("zstd", n) for n in [-5, 1, 3, 9, 19, 22])]:
            path = path_for(f"large {codec} {level}", expected)
            pq.write_table(
                table, path, compression=codec, compression_level=level, use_dictionary=False, max_rows_per_page=10**6
            )

    names = [name for name in TYPES if name not in ["float16", "fixed", "uuid", "decimal70_30", "ms"]]
    for codec, nulls, repeats in itertools.product(["snappy", "zstd"], [0, 0.3], [False, True]):
        table, expected = table_of(names, 20_000, nulls, repeats)
        # Their dictionaries take -0 for 0.
        for name in ["float32", "float64"]:
            table = table.set_column(names.index(name), name, pc.add(table[name], pa.scalar(0, TYPES[name][0])))
            expected[name]["values"] = ["0.0" if value == "-0.0" else value for value in expected[name]["values"]]
        pl.from_arrow(table).write_parquet(path_for(f"Polars {codec}", expected), compression=codec)
        for version in ["V1", "V2"]:
            path = path_for(f"DuckDB {codec} {version}", expected)
            connection = duckdb.connect()
            connection.register("given", table)
            connection.execute(f"copy given to '{path}' (compression {codec}, parquet_version {version})")


def shown(column):
    """Times are nanoseconds, since a library may choose another unit."""
    kind = column.type
    if pa.types.is_date(kind):
        scale, column = 86400 * 10**9, column.cast(pa.int32())
    elif pa.types.is_timestamp(kind):
        scale, column = {"ms": 10**6, "us": 10**3, "ns": 1}[kind.unit], column.cast(pa.int64())
    else:
        return [v if v is None or isinstance(v, str) else json.dumps(v) for v in column.to_pylist()]
    return [None if ticks is None else str(ticks * scale) for ticks in column.to_pylist()]


def read(path):
    tables = {
        "pyarrow": pq.read_table(path),
        "Polars": pl.read_parquet(path).to_arrow(),
        "DuckDB": duckdb.read_parquet(path).to_arrow_table(),
    }
    json.dump({name: [shown(column) for column in table.columns] for name, table in tables.items()}, sys.stdout)


{"write": write, "read": read}[sys.argv[1]](sys.argv[2])
