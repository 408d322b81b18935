"""Times one job in one library: run_job.py CONTENDER NAME FOLDER RUNS [SQL]. Prints what suites/jobs.js reads."""

import json
import os
import sys
import time

contender, name, folder, runs, *sql = sys.argv[1:]
function = name.lower().replace(" ", "_")


def with_duckdb():
    import duckdb
    import numpy as np
    import pyarrow as pa

    db = duckdb.connect()

    def run():
        if os.path.exists("table.npy"):
            rows = np.load("table.npy")
            lists = pa.FixedSizeListArray.from_arrays(rows.ravel(), rows.shape[1])
            db.register("embeddings", pa.table({"n": np.arange(len(rows)), "v": lists}))
        return [cell for row in db.execute(*sql).fetchall() for cell in row]

    return [run]


def with_polars():
    import jobs_polars as jobs

    def runner(variant):
        def run():
            jobs.variant.update(variant)
            return getattr(jobs, function)()

        return run

    return [runner(variant) for variant in jobs.VARIANTS]


def with_pandas():
    import jobs_pandas as jobs

    return [getattr(jobs, function)]


def timed(run):
    start = time.perf_counter()
    answer = run()
    return time.perf_counter() - start, answer


def peak_megabytes():
    with open("/proc/self/status") as status:
        return round(next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024 / 1e6)


sys.dont_write_bytecode = True
ways = {"pyDuckdb": with_duckdb, "pyPolars": with_polars, "pandas": with_pandas}[contender]()
os.chdir(folder)
seconds, answer = timed(ways[0])
peak = peak_megabytes()
firsts = [seconds, *(timed(way)[0] for way in ways[1:])]
best = ways[firsts.index(min(firsts))]
later = [timed(best) for _ in range(int(runs) - 1)]
seconds = min(firsts + [each for each, _ in later])
print(json.dumps({"seconds": seconds, "peak": peak, "answer": [float(x) for x in (later[-1][1] if later else answer)]}))
