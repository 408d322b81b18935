"""Writes pandas-answers.json: what pandas gives for the exponentially weighted statistics."""

import itertools
import json
import pathlib

import pandas as pd

VALUES = [None, 3, 3, 1.5, None, None, -4, 10, 2.25, None, 7]
DECAYS = [{"alpha": 0.3}, {"span": 9}, {"halflife": 2.5}]

cases = []
for decay, adjust, ignore_nan in itertools.product(DECAYS, [True, False], [True, False]):
    weighted = pd.Series(VALUES, dtype=float).ewm(**decay, adjust=adjust, ignore_na=ignore_nan)
    case = {"options": {**decay, "adjust": adjust, "ignoreNan": ignore_nan}}
    for name in ("mean", "var", "std"):
        case["ewm" + name.title()] = [None if pd.isna(x) else x for x in getattr(weighted, name)()]
    cases.append(case)
text = json.dumps({"pandas": pd.__version__, "values": VALUES, "cases": cases})
pathlib.Path(__file__).with_name("pandas-answers.json").write_text(text + "\n")
