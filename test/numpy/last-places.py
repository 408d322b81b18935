"""Measures the error of the elementary functions in units of the last place: last-places.py FOLDER.

The reference is long double, which on x86-64 has 11 bits more than float64.
"""

import json
import sys
from pathlib import Path

import numpy as np

np.seterr(all="ignore")
errors = {}
for file in sorted(Path(sys.argv[1]).glob("*.npz")):
    name, dtype = file.stem.split("-")
    *inputs, result = np.load(file).values()
    exact = getattr(np, name)(*(values.astype(np.longdouble) for values in inputs))
    rounded = exact.astype(dtype)
    unit = np.maximum(np.ldexp(np.longdouble(1), np.frexp(exact)[1] - np.finfo(dtype).nmant - 1), np.finfo(dtype).smallest_subnormal)
    agrees = (result == rounded) | (np.isnan(result) & np.isnan(rounded))
    error = np.where(np.isfinite(rounded) & np.isfinite(result), np.abs(result - exact) / unit, np.where(agrees, 0, 1e9))
    errors.setdefault(name, {})[dtype] = round(float(error.max()), 3)
print(json.dumps(errors))
