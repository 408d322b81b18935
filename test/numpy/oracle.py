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
# Functions whose roundings are their own, and how many of the result's last places they may be off by.
LAST_PLACES = dict.fromkeys("exp exp2 expm1 log log2 log10 log1p power sin cos tanh tan arcsin arccos arctan arctan2 sinh cosh arcsinh arccosh arctanh cbrt hypot".split(), 4)
LAST_PLACES.update({"logspace": 8, "geomspace": 64, "linalg.norm": 16, "rad2deg": 1, "deg2rad": 1, "degrees": 1, "radians": 1})
REAL_VALUED = {*LAST_PLACES, "sqrt", "logaddexp", "rint", "copysign", "fabs", "nextafter"} - {"power", "logspace", "geomspace", "linalg.norm"}
RENAMED = {"atleast1d": "atleast_1d", "atleast2d": "atleast_2d", "slidingWindowView": "lib.stride_tricks.sliding_window_view"}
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


def own_tolerance(name, args, options, result):
    """For functions that round in another order than NumPy's."""
    if name in ("cov", "corrcoef", "gradient"):
        return 1e-12 * (1 + np.max(np.abs(result), where=np.isfinite(result), initial=0))
    if getattr(result, "dtype", np.dtype(int)).kind != "f":
        return None
    coarsest = [np.result_type(*args), np.dtype(options.get("dtype", float))] if name in REAL_VALUED | {"power", "logaddexp"} else []
    eps = max(np.finfo(np.result_type(dtype, np.float16)).eps for dtype in [result.dtype, *(d for d in coarsest if d.kind == "f" or name != "power" and d.itemsize <= 2)])
    eps = eps if result.dtype == np.float16 else min(eps, np.finfo(np.float32).eps)
    if name in LAST_PLACES:
        return LAST_PLACES[name] * (eps * np.abs(result.astype(float)) + np.finfo(np.float32 if eps > 1e-10 else float).smallest_subnormal)
    if name == "logaddexp":
        return 4 * eps * (1 + np.abs(result.astype(float)))
    if re.search("quantile|percentile", name) and args[0].dtype == np.float32:
        return 4e-7 * np.nanmax(np.abs(args[0]), initial=0) * max(1, args[0].size / 16)  # NumPy places and blends in float32.
    return None


def answer(name, func, args, options):
    """NumPy's result, and how far ndfold's may be from it: None for not at all."""
    if "out" in options and (FOLDS.search(name) or name in MEANS | SPREADS):
        return cast_once_into_out(name, func, args, options)
    if name == "average":
        return func(*args, **options), 1e-4  # Of small values, whose terms may be added in another order.
    if name == "median" and args[0].size == 0:
        func = np.mean  # NumPy's median cannot reshape some empty arrays.
    if name == "unique" and options.get("return_inverse") and not options.get("return_index"):
        values, _, *rest = func(*args, **options, return_index=True)  # Only then is the order of NaN fixed.
        return (values, *rest), None
    if name == "median" and "out" in options:
        out = options.pop("out")
        result = np.asarray(func(*args, **options))
        if result.shape != out.shape:
            raise ValueError("out has the wrong shape")
        return result.astype(out.dtype), None
    if name in REAL_VALUED and "dtype" not in options and np.result_type(*args).kind != "f" and func(*args).dtype == np.float16:
        options["dtype"] = np.float32  # Only float16 gives float16.
    if name == "reciprocal" and np.dtype(options.get("dtype", args[0].dtype)).kind != "f":
        args = [np.where(args[0] == 0, 2, args[0]).astype(np.result_type(args[0], np.int8 if args[0].dtype == bool else args[0]))]  # 1 / 0 is 0.
    if name in ("partition", "argpartition"):
        func(*args, **options)  # For its errors. Short lanes are sorted whole.
        return (np.sort if name == "partition" else np.argsort)(args[0], stable=True, **options), None
    result = func(*args, **options)
    if isinstance(result, list):
        result = tuple(result)
    if (tolerance := own_tolerance(name, args, options, result)) is not None:
        return result, tolerance
    if name in SUMS | PRODUCTS | MEANS | SPREADS and result.dtype.kind == "f":
        return float_reduction(name, func, args[0], options, result)
    if name == "bincount" and "weights" in options:
        return result.astype(np.float64), None  # NumPy gives int64 when there are no values.
    if name in ("random.normal", "random.randn"):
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


def generator_seed(seed):
    """Of one word, of several, and of more than the pool holds. cases.js makes the same."""
    return [seed, seed << 70, [seed, 0, 2**40, 5, 6, 7]][seed % 3]


def respond(call):
    name = call["name"]
    if name.startswith("Generator."):
        func = getattr(np.random.default_rng(generator_seed(call["seed"])), snake_case(name.split(".")[1]))
    else:
        func = functools.reduce(getattr, RENAMED.get(name, snake_case(name)).split("."), np)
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
