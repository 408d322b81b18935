"""The Python side of compare-extras.js: one JSON line in, one out."""

import io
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


def rewrite_archive(file, compressed):
    """Reads our archive, and writes it again with each array transposed."""
    with np.load(file) as archive:
        arrays = {name: array.T for name, array in archive.items()}
    (np.savez_compressed if compressed else np.savez)(file, **arrays)


def rewrite_text(file, dtype, formats):
    """Reads our text and writes it again in NumPy's way. Returns what each format makes of it."""
    array = np.loadtxt(file, dtype, delimiter=",", skiprows=1, ndmin=2, encoding="utf-8-sig")
    np.savetxt(file, array, "%.18e" if array.dtype.kind == "f" else "%d", header="NumPy's")
    texts = [io.StringIO() for _ in formats]
    for text, fmt in zip(texts, formats):
        np.savetxt(text, array, fmt)
    return [text.getvalue() for text in texts]


COMMANDS = {
    "cookbook": lambda: [as_text(value) for value in recipes()],
    "fsum": lambda file: [math.fsum(row) for row in np.load(file)],
    "rewrite": rewrite,
    "rewriteArchive": rewrite_archive,
    "rewriteText": rewrite_text,
}

for line in sys.stdin:
    command, *args = json.loads(line)
    print(json.dumps(COMMANDS[command](*args)), flush=True)
