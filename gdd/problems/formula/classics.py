"""Classic test functions, as formulas to start from."""

from typing import NamedTuple


class Classic(NamedTuple):
    text: str
    bound: float  # the usual box is ± this


CLASSICS = {
    "Rosenbrock": Classic("sum_{i=1}^{n-1} (100*(x_{i+1} - x_i^2)^2 + (1 - x_i)^2)", 5),
    "Powell": Classic(
        "sum_{i=1}^{n/4} ((x_{4i-3} + 10x_{4i-2})^2 + 5(x_{4i-1} - x_{4i})^2\n"
        "  + (x_{4i-2} - 2x_{4i-1})^4 + 10(x_{4i-3} - x_{4i})^4)",
        5,
    ),
    "Broyden": Classic("sum_{i=2}^{n-1} ((3 - 2x_i)x_i - x_{i-1} - 2x_{i+1} + 1)^2", 2),
    "Rastrigin": Classic("10n + sum_{i=1}^n (x_i^2 - 10cos(2π x_i))", 5.12),
    "Ackley": Classic(
        "20 + e - 20exp(-0.2sqrt(mean(x^2))) - exp(mean(cos(2π x)))",
        32,
    ),
}
