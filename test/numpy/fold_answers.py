"""Writes fold-answers.json: what pandas and SciPy give for the folds that NumPy does not have."""

import json
import pathlib
import warnings

import numpy as np
import pandas as pd
import scipy
from scipy import stats

warnings.simplefilter("ignore")
rng = np.random.default_rng(1)
ROWS = 24
whole = pd.Series(rng.gamma(2, 3, ROWS).round(2))
other = (whole / 2 + rng.normal(size=ROWS)).round(2)
gappy = whole.mask(whole.index.isin([0, 4, 9, 10, 11, 17, 23]))
few = (gappy / 3).round()
key = pd.Series(rng.permutation(ROWS) % 3)
times = pd.Series(np.cumsum(rng.integers(0, 3, ROWS)))
uneven = pd.Series(np.cumsum(rng.integers(1, 5, ROWS)))
INPUTS = {"whole": whole, "other": other, "gappy": gappy, "few": few, "key": key, "times": times, "uneven": uneven}
BY = {"by": "key"}
SKIP = {"skipNan": True}
cases = []


def listed(values):
    return None if np.ndim(values) == 0 and pd.isna(values) else float(values) if np.ndim(values) == 0 else [listed(x) for x in values]


def case(name, args, options, answer):
    cases.append({"name": name, "args": args, "options": options, "answer": listed(answer)})


def window(size, **rules):
    return {"window": {"size": size, **rules}}


def by_pairs(fold, x, y):
    return pd.DataFrame({"x": x, "y": y}).groupby(key).apply(lambda group: fold(group.x, group.y))


groups = gappy.groupby(key)
case("count", ["gappy"], {}, gappy.count())
case("count", ["gappy"], BY, groups.count())
case("count", ["gappy"], window(4), gappy.rolling(4, min_periods=0).count())
case("countDistinct", ["few"], {}, few.nunique(dropna=False))
case("countDistinct", ["few"], {**BY, **SKIP}, few.groupby(key).nunique())
case("first", ["gappy"], {**BY, **SKIP}, groups.first())
case("last", ["gappy"], {**BY, **SKIP}, groups.last())
case("diff", ["gappy"], BY, groups.diff())
case("interpolate", ["gappy"], {}, gappy.interpolate(limit_area="inside"))
case("interpolate", ["gappy"], BY, groups.transform(lambda x: x.interpolate(limit_area="inside")))
case("interpolate", ["gappy"], {"over": "uneven"}, gappy.set_axis(uneven).interpolate("index", limit_area="inside"))

for name, method in [("kurtosis", "kurt"), ("skew", "skew")]:
    for bias in [True, False]:
        case(name, ["whole"], {"bias": bias}, getattr(stats, name)(whole, bias=bias))
    case(name, ["gappy"], SKIP, getattr(stats, name)(gappy, nan_policy="omit"))
    unbiased = {"bias": False, **SKIP}
    case(name, ["gappy"], {**BY, **unbiased}, getattr(groups, method)())
    case(name, ["gappy"], {**window(7), **unbiased}, getattr(gappy.rolling(7, min_periods=1), method)())
    case(name, ["gappy"], {**window("Infinity"), **unbiased}, getattr(gappy.expanding(), method)())

for name, method in [("covariance", "cov"), ("correlation", "corr")]:
    case(name, ["gappy", "other"], SKIP, getattr(gappy, method)(other))
    case(name, ["gappy", "other"], {**BY, **SKIP}, by_pairs(getattr(pd.Series, method), gappy, other))
    case(name, ["gappy", "other"], {**window(6, minCount=3), **SKIP}, getattr(gappy.rolling(6, min_periods=3), method)(other))
case("slope", ["whole", "other"], {}, stats.linregress(whole, other).slope)
case("slope", ["whole", "other"], BY, by_pairs(lambda x, y: stats.linregress(x, y).slope, whole, other))

timed = gappy.set_axis(pd.to_datetime(times, unit="s"))
for closed in ["right", "left", "both", "neither"]:
    for name in ["sum", "max", "median"]:
        for size, center in [(1, False), (4, False), (4, True)]:
            rolling = gappy.rolling(size, min_periods=0, center=center, closed=closed)
            case("nan" + name, ["gappy"], window(size, center=center, closed=closed), getattr(rolling, name)())
        span = {"window": {"span": 3, "over": "times", "closed": closed}}
        case("nan" + name, ["gappy"], span, getattr(timed.rolling("3s", min_periods=0, closed=closed), name)())

# The rows of the docs' tables in which a NaN matters.
case("nansum", ["gappy"], {**BY, **window(2, minCount=1)}, groups.rolling(2, 1).sum().droplevel(0).sort_index())
case("nancumsum", ["gappy"], BY, groups.cumsum().groupby(key).ffill().fillna(0))
case("nanmax", ["gappy"], window("Infinity"), gappy.cummax().ffill())
case("nanstd", ["gappy"], {**window(3, minCount=3), "ddof": 1}, gappy.rolling(3).std())

head = {"pandas": pd.__version__, "scipy": scipy.__version__, "inputs": {name: listed(x) for name, x in INPUTS.items()}}
lines = ",\n".join(json.dumps(each) for each in cases)
pathlib.Path(__file__).with_name("fold-answers.json").write_text(f'{json.dumps(head)[:-1]}, "cases": [\n{lines}\n]}}\n')
