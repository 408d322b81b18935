"""NumPy's side of the files benchmark: one JSON line in, the seconds of each call out."""

import json
import os
import sys
import time

import numpy as np


def flushed(write):
    """ndfold flushes what it writes to the disk, so NumPy is made to as well."""

    def call(file, data):
        with open(file, "wb") as stream:
            write(stream, data)
            stream.flush()
            os.fsync(stream.fileno())

    return call


CALLS = {
    "save": flushed(np.save),
    "savez": flushed(np.savez),
    "savezCompressed": flushed(np.savez_compressed),
    "savetxt": flushed(lambda stream, data: np.savetxt(stream, data, "%s", ",")),
    "load": lambda file, _: dict(np.load(file)) if file.endswith("z") else np.load(file),
    "loadtxt": lambda file, _: np.loadtxt(file, delimiter=","),
}

for line in sys.stdin:
    call, file, source, calls = json.loads(line)
    data = np.load(source)
    start = time.perf_counter()
    for _ in range(calls):
        CALLS[call](file, data)
    print((time.perf_counter() - start) / calls, flush=True)
