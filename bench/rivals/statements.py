"""Times Python statements for the benchmark: one JSON line in, one out.

With --keep-freed, glibc neither trims its heap nor maps large blocks, so new arrays take no page faults.
"""

import ctypes
import json
import sys
import timeit

import numpy as np


def keep_freed_memory():
    trim_threshold, mmap_max = -1, -4
    libc = ctypes.CDLL(None)
    if hasattr(libc, "mallopt"):
        libc.mallopt(trim_threshold, 2**31 - 1)
        libc.mallopt(mmap_max, 0)


def load(value):
    if "strides" not in value:
        return value
    data = np.load(value["file"])
    strides = [stride * data.itemsize for stride in value["strides"]]
    return np.lib.stride_tricks.as_strided(data[value["offset"]:], value["shape"], strides)


def prepare(request):
    """Saves the expression's results for checking, and returns a timer of it."""
    names = {"np": np, **request["names"]}
    exec(request.get("setup", ""), names)
    np.random.seed(0)
    result = eval(request["expression"], names)
    for value, file in zip(result if isinstance(result, tuple) else [result], request["results"]):
        np.save(file, np.asarray(value))
    return timeit.Timer(request["expression"], globals=names)


if "--keep-freed" in sys.argv:
    keep_freed_memory()
timer = None
for line in sys.stdin:
    request = json.loads(line, object_hook=load)
    if "expression" in request:
        timer = None  # Frees the last row's arrays first.
        timer = prepare(request)
        answer = np.__version__
    elif "version" in request:
        answer = __import__(request["version"]).__version__
    else:
        answer = timer.timeit(request["calls"]) / request["calls"]
    print(json.dumps(answer), flush=True)
