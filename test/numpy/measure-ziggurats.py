"""Prints native/engine/ziggurat_widths.h, by giving NumPy's generator chosen bits and noting what it draws.

The widths follow from a recurrence, but their last bits rest on how it was rounded, and they are in every draw.
"""

import numpy as np


def draw(method, bits):
    # SFC64's next output is the sum of its first, second and fourth words.
    source = np.random.SFC64()
    source.state = {**source.state, "state": {"state": np.array([bits, 0, 0, 0], dtype=np.uint64)}}
    return getattr(np.random.Generator(source), method)()


def table(name, widths):
    lines = [" ".join(f"{width.hex()}," for width in widths[i : i + 4]) for i in range(0, 256, 4)]
    return "inline constexpr double %s[256] = {\n    %s\n};\n" % (name, "\n    ".join(lines))


# Each draw is the first place along its layer.
normal = [draw("standard_normal", 1 << 9 | layer) * 2.0**52 for layer in range(256)]
exponential = [draw("standard_exponential", 1 << 11 | layer << 3) * 2.0**53 for layer in range(256)]
print("#pragma once\n\n// The width of each layer in NumPy's ziggurats, as test/numpy/measure-ziggurats.py measures them.\n")
print("namespace ndfold {\n\n// NOLINTBEGIN(modernize-use-std-numbers)\n// clang-format off")
print(table("kNormalWidths", normal))
print(table("kExponentialWidths", exponential) + "// clang-format on\n// NOLINTEND(modernize-use-std-numbers)\n\n}  // namespace ndfold")
