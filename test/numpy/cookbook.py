"""The recipes of docs/cookbook.md in NumPy. Yields what each `// =>` line there shows, in order."""

import numpy as np


def recipes():
    prices = np.array([4.5, 120, 18.25, 64, 7.25])
    cheap = prices < 50
    yield np.sum(prices, where=cheap) * 1.5
    yield prices[cheap].sum() * 1.5

    sales = np.array([[100, 200, 150], [120, 180, 160], [90, 210, 170]])
    yield np.cumsum(sales, axis=0)
    yield np.cumsum(sales, axis=1)

    balance = 1000 + np.cumsum([-200, 500, -1100, -50, 900])
    yield balance
    yield balance.min(), balance.argmin()

    np.random.seed(42)
    counts, edges = np.histogram(np.random.normal(50, 10, 1000), bins=50)
    centres = (edges[:-1] + edges[1:]) / 2
    yield [f"{centre:.1f}" for centre in centres[np.searchsorted(np.cumsum(counts) / counts.sum(), [0.5, 0.9])]]

    yield [np.cumsum(batch) for batch in ([1, 2, 3], [10, 20], [5, 5, 5, 5])]

    big = np.full(10, 10**18)
    yield np.cumsum(big)[-1]
    yield np.cumsum(big, dtype=np.float64)[-1]
    yield np.cumsum(big, dtype=object)[-1]

    signal = np.array([2.0, 4, 8])
    yield np.insert(signal, [0, 0, 3, 3], 0)
    yield np.insert(signal, slice(1, None), (signal[:-1] + signal[1:]) / 2)
    yield np.insert(np.array([[20.5, 61], [21, 58]]), 0, [1700000000, 1700000060], axis=1)
    yield np.pad(np.full((1, 2), 9, np.uint8), 1, constant_values=255)

    times = np.array([0, 10, 40, 50, 70])
    missing = np.setdiff1d(np.arange(0, 80, 10), times)
    yield missing
    yield np.insert(np.array([1.0, 2, 5, 6, 8]), np.searchsorted(times, missing), np.nan)

    yield np.fromiter((i * i for i in range(4)), np.int32)
    yield np.concatenate([[1, 2], [3], [4, 5]])
    yield np.insert([10, 20, 30], [1, 2, 3], [15, 25, 35])
