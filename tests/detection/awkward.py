"""Eleven objectives with the flaws of real ones: low precision, noise, cancellation, penalties."""

import numpy as np

from tests.detection.textbook import band, known_problem, with_noise

BLOCK = 8


def awkward_problems(size=40, bound=5.0, seed=0):
    rng = np.random.default_rng(seed)
    starts = [*range(0, size - BLOCK, BLOCK - 2), size - BLOCK]
    blocks = np.array([range(start, start + BLOCK) for start in starts])
    turns = np.linalg.qr(rng.normal(size=(len(blocks), BLOCK, BLOCK)))[0]
    shift, scales = rng.uniform(-0.4, 0.4, size) * bound, np.logspace(0, 2, BLOCK)

    def rotated(x):
        turn, scale = turns.astype(x.dtype), scales.astype(x.dtype)
        z = turn @ (x - shift.astype(x.dtype))[blocks, None]
        return (scale * z[:, :, 0] ** 2).sum()

    def single(f):
        return lambda x: f(x.astype(np.float32))

    def cancelling(x):
        return (rotated(x) + 1e7 * (x @ x)) - (1e7 * x**2).sum()

    def separable(x):
        return ((x - shift.astype(x.dtype)) ** 2).sum()

    def penalties(x):
        return (np.maximum(0, x[:-1] + x[1:] - 1) ** 2).sum()

    def on_blocks(f):
        return known_problem(f, size, (-bound, bound), blocks)

    return {
        "rotated blocks": on_blocks(rotated),
        "single precision": on_blocks(single(rotated)),
        "six decimals": on_blocks(lambda x: round(rotated(x), 6)),
        "eight digits": on_blocks(lambda x: float(f"{rotated(x):.8g}")),
        "added noise": on_blocks(with_noise(rotated, absolute=1e-6)),
        "relative noise": on_blocks(with_noise(rotated, relative=1e-7)),
        "terms that cancel": on_blocks(cancelling),
        "a large offset": on_blocks(lambda x: (rotated(x) + 1e9) - 1e9),
        "separable, single precision": known_problem(single(separable), size, (-bound, bound), []),
        "penalties": known_problem(penalties, size, (-bound, bound), band(1)(size)),
        "triple products": known_problem(
            lambda x: (x[:-2] * x[1:-1] * x[2:]).sum(), size, (0, bound), band(2)(size)
        ),
    }
