"""The Python side of compare-extras.js: one JSON line in, one out."""

import json
import math
import sys

import numpy as np
from cookbook import recipes


def as_text(value):
    """Numbers as JavaScript's String() gives them, so that integers stay exact."""
    if isinstance(value, (list, tuple, np.ndarray)):
        return [as_text(item) for item in value]
    if isinstance(value, str):
        return value
    return "NaN" if value != value else str(int(value) if value == int(value) else float(value))


def rewrite(file, version, big_endian):
    """Reads our file and writes it again in another form."""
    array = np.load(file)
    with open(file, "wb") as stream:
        np.lib.format.write_array(stream, array.astype(array.dtype.newbyteorder(">" if big_endian else "<")), (version, 0))
    return repr(array)


COMMANDS = {
    "cookbook": lambda: [as_text(value) for value in recipes()],
    "fsum": lambda file: [math.fsum(row) for row in np.load(file)],
    "rewrite": rewrite,
}

for line in sys.stdin:
    command, *args = json.loads(line)
    print(json.dumps(COMMANDS[command](*args)), flush=True)
