"""NumPy's side of the chunked benchmark, on memory maps: one JSON line in, the seconds out."""

import json
import sys
import time

import numpy as np

for line in sys.stdin:
    source, target = json.loads(line)
    start = time.perf_counter()
    data = np.load(source, mmap_mode="r")
    if target is None:
        result = np.sum(data, axis=0)
    else:
        out = np.lib.format.open_memmap(target, "w+", data.dtype, data.shape)
        result = np.array(np.cumsum(data, axis=0, out=out)[-1])
        out.flush()
        del out
    del data
    print(json.dumps({"seconds": time.perf_counter() - start, "last": np.ravel(result).tolist()}), flush=True)
