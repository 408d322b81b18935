"""Answers calls with NumPy: one JSON line in, one out.

Where ndfold differs on purpose (docs/numpy.md), NumPy is asked the question whose answer ndfold
promises. Every such place is a function here, with its reason.
"""

import base64
import faulthandler
import functools
import json
import re
import sys
import warnings

import numpy as np

SUMS = {"sum", "nansum", "add.reduce"}
PRODUCTS = {"prod", "nanprod", "multiply.reduce"}
MEANS = {"mean", "nanmean"}
SPREADS = {"var", "std", "nanvar", "nanstd"}
FOLDS = re.compile(r"^(nan)?(sum|prod|min|max)$|cum|\.(reduce|accumulate)$")
ERRORS = (np.exceptions.AxisError, IndexError, OverflowError, TypeError, ValueError)


def snake_case(name):
    return re.sub("[A-Z]", lambda letter: "_" + letter.group().lower(), name)


def decode(value):
    if "int" in value:
        return int(value["int"])
    if "float" in value:
        return float(value["float"])
    if "array" not in value:
        return value
    data = np.frombuffer(bytearray(base64.b64decode(value["data"])), value["array"])
    strides = [stride * data.itemsize for stride in value["strides"]]
    return np.lib.stride_tricks.as_strided(data[value["offset"]:], value["shape"], strides)


def work_beside(dtype, out):
    """64-bit integers of both signs stay integers, where NumPy would go through float64."""
    work = np.result_type(dtype, out)
    if work.kind == "f" and dtype.kind in "iu" and out.kind in "iu":
        return np.dtype(np.uint64 if dtype.kind == "u" else np.int64)
    return work


def cast_once_into_out(name, func, args, options):
    """NumPy rounds into `out` part way, at points that vary with size. ndfold casts at the end."""
    out = options.pop("out")
    a = args[0]
    if name in MEANS | SPREADS:
        natural = np.float32 if a.dtype == np.float32 else np.float64
        options.setdefault("dtype", np.result_type(natural, out.dtype))
    elif name.startswith("logical"):
        options["dtype"] = bool
    elif "dtype" not in options:
        work = work_beside(a.dtype, out.dtype)
        if re.fullmatch("(nan)?(min|max)", name):
            args = [a.astype(work)]
        else:
            options["dtype"] = work
    result, tolerance = answer(name, func, args, options)
    if np.shape(result) != out.shape:
        raise ValueError("out has the wrong shape")
    cast = np.asarray(result).astype(out.dtype)
    if tolerance is not None and out.dtype.kind == "f":
        return cast, tolerance + np.abs(np.spacing(cast))
    return cast, None


def ordered_float_sum(name, func, a, options, result):
    """The bits that ndfold promises for a float sum, or None where it promises only accuracy."""
    axis = options.get("axis", 0 if name == "add.reduce" else None)
    if "where" in options or a.dtype != result.dtype or a.ndim == 0:
        return None
    axes = range(a.ndim) if axis is None else np.atleast_1d(axis).tolist()
    if len(axes) == a.ndim and (a.flags.c_contiguous or a.flags.f_contiguous):
        return result
    if len(axes) != 1:
        return None
    lanes = np.ascontiguousarray(np.moveaxis(a, axes[0], -1))
    return func(lanes, **{**options, "axis": -1, "keepdims": False}).reshape(result.shape)


def float_reduction(name, func, a, options, result):
    """Where the order of the terms is free, compares with a wider answer, within a few roundings."""
    if name in SUMS and (bits := ordered_float_sum(name, func, a, options, result)) is not None:
        return bits, None
    if name in PRODUCTS and a.ndim <= 1:
        return result, None
    work = result.dtype
    terms = (a.astype(np.float64) if name in SPREADS else a.astype(work)).astype(np.longdouble)
    wide = {**options, "dtype": np.longdouble}
    exact = func(terms, **wide)
    if name in PRODUCTS:
        # A product keeps NumPy's order on each axis; only the order among axes is free.
        return result, np.abs(exact) * a.size * np.finfo(work).eps + np.finfo(work).tiny
    if name in SPREADS:
        wide.pop("ddof", None)
        size = np.abs(np.nanmean(np.abs(terms), **wide)) * 32 * np.finfo(np.float64).eps
        noise = size if "std" in name else size**2
        best = np.where(np.isfinite(exact), exact, result).astype(work)
        return best, 32 * np.finfo(work).eps * exact + 4 * noise
    return np.asarray(exact).astype(work), 32 * np.finfo(work).eps * func(np.abs(terms), **wide)


def answer(name, func, args, options):
    """NumPy's result, and how far ndfold's may be from it: None for not at all."""
    if "out" in options and (FOLDS.search(name) or name in MEANS | SPREADS):
        return cast_once_into_out(name, func, args, options)
    if name == "average":
        return func(*args, **options), 1e-4  # Of small values, whose terms may be added in another order.
    if name == "median" and "out" in options:
        out = options.pop("out")
        result = np.asarray(func(*args, **options))
        if result.shape != out.shape:
            raise ValueError("out has the wrong shape")
        return result.astype(out.dtype), None
    if name == "sqrt" and "dtype" not in options and args[0].itemsize == 1:
        options["dtype"] = np.float32  # There is no float16.
    result = func(*args, **options)
    if name in SUMS | PRODUCTS | MEANS | SPREADS and result.dtype.kind == "f":
        return float_reduction(name, func, args[0], options, result)
    if name == "bincount" and "weights" in options:
        return result.astype(np.float64), None  # NumPy gives int64 when there are no values.
    if name == "random.normal":
        return result, 1e-13 * (1 + np.abs(result))  # Rests on the C library's log.
    return result, None


def encode(value, tolerance):
    value = np.asarray(value)
    text = lambda array: base64.b64encode(array.tobytes()).decode()
    result = {"dtype": value.dtype.name, "shape": value.shape, "data": text(value)}
    if tolerance is not None:
        bound = np.nan_to_num(np.asarray(tolerance, np.float64), nan=0, posinf=0)
        result["tolerance"] = text(np.broadcast_to(bound, value.shape))
    return result


def respond(call):
    name = call["name"]
    func = functools.reduce(getattr, snake_case(name).split("."), np)
    args = call["args"]
    options = {snake_case(key): value for key, value in call["options"].items()}
    if isinstance(options.get("axis"), list):
        options["axis"] = tuple(options["axis"])
    if name in ("insert", "delete") and isinstance(args[1], str):
        args[1] = slice(*(int(part) if part else None for part in args[1].split(":")))
    if name.startswith("random."):
        np.random.seed([call["seed"], 7] if call["seed"] % 3 == 0 else call["seed"])
    try:
        result, tolerance = answer(name, func, args, options)
    except ZeroDivisionError:
        return {"error": "ValueError"}
    except ERRORS as error:
        return {"error": next(kind.__name__ for kind in ERRORS if isinstance(error, kind))}
    values = result if isinstance(result, tuple) else [result]
    return {"results": [encode(value, tolerance) for value in values]}


if __name__ == "__main__":
    faulthandler.enable()
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        print(json.dumps(respond(json.loads(line, object_hook=decode))), flush=True)
