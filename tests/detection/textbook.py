"""Standard sparse test functions, written from their formulas, each with its true graph.

`checked` was developed on `DEVELOPED`. `HELD_OUT` was only ever measured.
"""

from itertools import combinations

import numpy as np

import gdd

FUNCTIONS = {}


def textbook(supports):
    """Register f(x). `supports(n)` lists sets of variables, within which every pair interacts."""

    def register(f):
        FUNCTIONS[f.__name__] = f, supports
        return f

    return register


def band(width):
    return lambda n: [range(i, i + width + 1) for i in range(n - width)]


def blocks(size, *pairs, stride=None):
    starts = lambda n: range(0, n - size + 1, stride or size)  # noqa: E731
    return lambda n: [[i + k for k in pair] for i in starts(n) for pair in pairs]


def arrow(hub):
    return lambda n: [(i, hub % n) for i in range(n)]


def square(x):
    side = round(len(x) ** 0.5)
    return x.reshape(side, side)


def cells(n):
    """The four corners of every cell of the grid."""
    at = square(np.arange(n))
    return np.stack([at[:-1, :-1], at[:-1, 1:], at[1:, :-1], at[1:, 1:]], -1).reshape(-1, 4)


def five_point(n):
    return cells(n)[:, [0, 1, 0, 2, 1, 3, 2, 3]].reshape(-1, 2)


def stencils(n):
    """Each point of the grid with its four neighbours."""
    at = np.pad(square(np.arange(n)), 1, constant_values=-1)
    around = np.stack([at[1:-1, 1:-1], at[:-2, 1:-1], at[2:, 1:-1], at[1:-1, :-2], at[1:-1, 2:]])
    return [row[row >= 0] for row in around.reshape(5, -1).T]


def index(x):
    return np.arange(1, len(x) + 1, dtype=x.dtype)


def laplacian(u):
    around = np.pad(u, 1)
    return 4 * u - around[:-2, 1:-1] - around[2:, 1:-1] - around[1:-1, :-2] - around[1:-1, 2:]


def dixmaan(x, weight, power):
    m, w = len(x) // 3, (index(x) / len(x)) ** power
    chain = (x[:-1] ** 2 * (x[1:] + x[1:] ** 2) ** 2).sum()
    far = (x[: 2 * m] ** 2 * x[m : 3 * m] ** 4).sum() + (w[:m] * x[:m] * x[2 * m : 3 * m]).sum()
    return 1 + (w * x**2).sum() + weight * (chain + far)


def dixmaan_supports(n):
    m = n // 3
    return [*band(1)(n), *((i, i + m) for i in range(2 * m)), *((i, i + 2 * m) for i in range(m))]


# Chained


@textbook(band(1))
def rosenbrock(x):
    return (100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[:-1]) ** 2).sum()


@textbook(band(1))
def cube(x):
    return (x[0] - 1) ** 2 + 100 * ((x[1:] - x[:-1] ** 3) ** 2).sum()


@textbook(band(1))
def tridia(x):
    return (x[0] - 1) ** 2 + (index(x)[1:] * (2 * x[1:] - x[:-1]) ** 2).sum()


@textbook(band(1))
def dixon_price(x):
    return (x[0] - 1) ** 2 + (index(x)[1:] * (2 * x[1:] ** 2 - x[:-1]) ** 2).sum()


@textbook(band(1))
def engval1(x):
    return ((x[:-1] ** 2 + x[1:] ** 2) ** 2 - 4 * x[:-1] + 3).sum()


@textbook(band(1))
def edensch(x):
    return 16 + ((x[:-1] - 2) ** 4 + ((x[:-1] - 2) * x[1:]) ** 2 + (x[1:] + 1) ** 2).sum()


@textbook(band(1))
def cosine(x):
    return np.cos(x[:-1] ** 2 - x[1:] / 2).sum()


@textbook(band(1))
def genhumps(x):
    humps = np.sin(2 * x) ** 2
    return (humps[:-1] * humps[1:] + (x[:-1] ** 2 + x[1:] ** 2) / 20).sum()


@textbook(band(1))
def freudenstein_roth(x):
    a, b = x[:-1], x[1:]
    return ((a - 13 + ((5 - b) * b - 2) * b) ** 2 + (a - 29 + ((b + 1) * b - 14) * b) ** 2).sum()


@textbook(band(1))
def fletchcr(x):
    return 100 * ((x[1:] - x[:-1] + 1 - x[:-1] ** 2) ** 2).sum()


@textbook(band(1))
def chained_lq(x):
    line = -x[:-1] - x[1:]
    return np.maximum(line, line + x[:-1] ** 2 + x[1:] ** 2 - 1).sum()


@textbook(band(1))
def chained_mifflin2(x):
    circle = x[:-1] ** 2 + x[1:] ** 2 - 1
    return (-x[:-1] + 2 * circle + 1.75 * np.abs(circle)).sum()


@textbook(band(1))
def cragg_levy(x):
    a, b, c, d = x[:-3:2], x[1:-2:2], x[2:-1:2], x[3::2]
    turn = np.tan((c - d) / 8) + c - d  # scaled, so that no pole lies in the box
    return ((np.exp(a) - b) ** 4 + 100 * (b - c) ** 6 + turn**4 + a**8 + (d - 1) ** 2).sum()


@textbook(blocks(4, (0, 1), (2, 3), (1, 3), stride=2))
def chained_wood(x):
    a, b, c, d = x[:-3:2], x[1:-2:2], x[2:-1:2], x[3::2]
    valleys = 100 * (b - a**2) ** 2 + (1 - a) ** 2 + 90 * (d - c**2) ** 2 + (1 - c) ** 2
    return (valleys + 10 * (b + d - 2) ** 2 + (b - d) ** 2 / 10).sum()


# In small blocks


@textbook(blocks(4, (0, 1), (2, 3), (1, 2), (0, 3)))
def powell_singular(x):
    a, b, c, d = x.reshape(-1, 4).T
    return ((a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4).sum()


@textbook(blocks(2, (0, 1)))
def beale(x):
    a, b = x.reshape(-1, 2).T
    return sum(((c - a * (1 - b**k)) ** 2).sum() for k, c in enumerate((1.5, 2.25, 2.625), 1))


@textbook(blocks(2, (0, 1)))
def himmelblau(x):
    a, b = x.reshape(-1, 2).T
    return ((a**2 + b - 11) ** 2 + (a + b**2 - 7) ** 2).sum()


@textbook(blocks(2, (0, 1)))
def maratos(x):
    a, b = x.reshape(-1, 2).T
    return (a + 100 * (a**2 + b**2 - 1) ** 2).sum()


# Arrowhead


@textbook(arrow(-1))
def arwhead(x):
    return ((x[:-1] ** 2 + x[-1] ** 2) ** 2 - 4 * x[:-1] + 3).sum()


@textbook(arrow(0))
def liarwhd(x):
    return (4 * (x**2 - x[0]) ** 2 + (x - 1) ** 2).sum()


@textbook(arrow(0))
def nondia(x):
    return (x[0] - 1) ** 2 + 100 * ((x[0] - x[1:] ** 2) ** 2).sum()


@textbook(lambda n: arrow(0)(n)[:-1])
def eg2(x):
    return np.sin(x[0] + x[:-1] ** 2 - 1).sum() + np.sin(x[-1] ** 2) / 2


@textbook(lambda n: [(*range(i, i + 4), n - 1) for i in range(n - 4)])
def bdqrtic(x):
    q = x**2
    inner = q[:-4] + 2 * q[1:-3] + 3 * q[2:-2] + 4 * q[3:-1] + 5 * q[-1]
    return ((3 - 4 * x[:-4]) ** 2 + inner**2).sum()


@textbook(lambda n: [(i, i + 1, n - 1) for i in range(n - 2)])
def nondquar(x):
    return (x[0] - x[1]) ** 2 + ((x[:-2] + x[1:-1] + x[-1]) ** 4).sum() + (x[-2] - x[-1]) ** 2


@textbook(lambda n: [(0, i, n - 1) for i in range(1, n - 1)])
def sinquad(x):
    inner = np.sin(x[1:-1] - x[-1]) - x[0] ** 2 + x[1:-1] ** 2
    return (x[0] - 1) ** 4 + (inner**2).sum() + (x[-1] ** 2 - x[0] ** 2) ** 2


@textbook(arrow(0))
def tquartic(x):
    return (x[0] - 1) ** 2 + ((x[0] ** 2 - x[1:] ** 2) ** 2).sum()


# Banded


@textbook(band(2))
def broyden_tridiagonal(x):
    around = np.pad(x, 1)
    return (((3 - 2 * x) * x - around[:-2] - 2 * around[2:] + 1) ** 2).sum()


@textbook(band(2))
def boundary_value(x):
    h, around = 1 / (len(x) + 1), np.pad(x, 1)
    return ((2 * x - around[:-2] - around[2:] + h * h * (x + h * index(x) + 1) ** 3 / 2) ** 2).sum()


@textbook(band(6))
def broyden_banded(x):
    around = np.pad(x * (1 + x), (5, 1))
    near = sum(around[k : k + len(x)] for k in (0, 1, 2, 3, 4, 6))
    return ((x * (2 + 5 * x**2) + 1 - near) ** 2).sum()


@textbook(band(10))
def curly10(x):
    around = np.pad(x, (0, 10))
    q = sum(around[k : k + len(x)] for k in range(11))
    return (q * (q * (q**2 - 20) - 0.1)).sum()


@textbook(band(2))
def toint_gaussian(x):
    width = 0.1 + x[2:] ** 2
    return ((10 / len(x) + x[2:] ** 2) * (2 - np.exp(-((x[:-2] - x[1:-1]) ** 2) / width))).sum()


@textbook(lambda n: [(i, (2 * i + 1) % n, (3 * i + 2) % n) for i in range(n)])
def noncvxun(x):
    i = np.arange(len(x))
    s = x + x[(2 * i + 1) % len(x)] + x[(3 * i + 2) % len(x)]
    return (s**2 + 4 * np.cos(s)).sum()


@textbook(dixmaan_supports)
def dixmaan_f(x):
    return dixmaan(x, 0.0625, 1)


@textbook(dixmaan_supports)
def dixmaan_l(x):
    return dixmaan(x, 0.26, 2)


# On a grid


@textbook(five_point)
def torsion(x):
    u = square(x)
    return (u * laplacian(u)).sum() / 2 - 5 * u.sum() / len(x)


@textbook(five_point)
def bratu(x):
    u = square(x)
    return (u * laplacian(u)).sum() / 2 - 5 * np.exp(u).sum() / len(x)


@textbook(cells)
def minimal_surface(x):
    a, b, c, d = x[cells(len(x)).T]
    return np.sqrt(1 + len(x) * ((a - d) ** 2 + (b - c) ** 2) / 2).sum() / len(x)


@textbook(stencils)
def plate(x):
    return (laplacian(square(x)) ** 2).sum() - x.sum() / len(x)


@textbook(stencils)
def poisson_residual(x):
    u = square(x)
    return ((laplacian(u) + u**3 / len(x) - 1) ** 2).sum()


@textbook(lambda n: cells(n)[:, :3])
def p_laplacian(x):
    a, b, c, _ = x[cells(len(x)).T]
    return (((b - a) ** 2 + (c - a) ** 2) ** 1.5).sum() / 3 - x.sum() / len(x)


DEVELOPED, HELD_OUT = list(FUNCTIONS)[0::2], list(FUNCTIONS)[1::2]


def with_noise(f, absolute=0.0, relative=0.0):
    rng = np.random.default_rng(0)
    return lambda x: f(x) * (1 + relative * rng.normal()) + absolute * rng.normal()


FORMS = {
    "clean": lambda f: f,
    "single precision": lambda f: lambda x: f(x.astype(np.float32)),
    "rounded": lambda f: lambda x: round(f(x), 6),
    "noisy": lambda f: with_noise(f, 1e-6, 1e-7),
}


def known_problem(f, size, bounds, supports):
    lower, upper = (np.full(size, float(bound)) for bound in bounds)
    edges = [pair for support in supports for pair in combinations(set(support), 2)]
    return gdd.Problem.from_callable(f, lower, upper).with_ideal(edges)


def textbook_problem(name, form="clean", size=36, bounds=(-2.3, 3.1)):
    """`size` must be an even square."""
    f, supports = FUNCTIONS[name]
    return known_problem(FORMS[form](f), size, bounds, supports(size))
