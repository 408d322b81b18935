"""Times calls for bench/run.js: one JSON line in, one out."""

import json
import re
import sys
import timeit

import numpy as np


def snake_case(name):
    return re.sub("[A-Z]", lambda letter: "_" + letter.group().lower(), name)


def decode(value):
    if "file" not in value:
        return value
    data = np.load(value["file"])
    strides = [stride * data.itemsize for stride in value["strides"]]
    return np.lib.stride_tricks.as_strided(data[value["offset"]:], value["shape"], strides)


def prepare(request):
    """Saves the call's results for checking, and returns a timer of the call as a user writes it."""
    names = {f"arg{i}": arg for i, arg in enumerate(request["args"])}
    written = list(names)
    for key, value in request["options"].items():
        names[key] = tuple(value) if key == "axis" and isinstance(value, list) else value
        written.append(f"{snake_case(key)}={key}")
    statement = f"np.{snake_case(request['call'])}({', '.join(written)})"
    names["np"] = np
    np.random.seed(0)
    result = eval(statement, names)
    for value, file in zip(result if isinstance(result, tuple) else [result], request["results"]):
        np.save(file, value)
    return timeit.Timer(statement, globals=names)


timer = None
for line in sys.stdin:
    request = json.loads(line, object_hook=decode)
    if "call" in request:
        timer = None  # Frees the last row's arrays first.
        timer = prepare(request)
        answer = np.__version__
    else:
        answer = timer.timeit(request["calls"]) / request["calls"]
    print(json.dumps(answer), flush=True)
