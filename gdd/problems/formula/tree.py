"""The parsed form of a formula, and the functions that it may call."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

import numpy as np


@dataclass(frozen=True)
class Number:
    value: float
    text: str


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Sum:
    items: tuple[tuple[bool, Expression], ...]  # (is subtracted, summand)


@dataclass(frozen=True)
class Product:
    items: tuple[tuple[bool, Expression], ...]  # (is a divisor, factor)


@dataclass(frozen=True)
class Power:
    base: Expression
    exponent: Expression


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Expression, ...]


Expression: TypeAlias = Number | Variable | Sum | Product | Power | Call

CONSTANTS = {"pi": np.pi, "π": np.pi, "e": np.e}

_UNARY = "sin cos tan sinh cosh tanh exp log log2 log10 sqrt cbrt abs sign floor ceil round square"
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in _UNARY.split()},
    **{
        prefix + name: getattr(np, "arc" + name)
        for prefix in ("a", "arc")
        for name in ("sin", "cos", "tan")
    },
    "ln": np.log,
    "sgn": np.sign,
    "pow": np.power,
    "atan2": np.arctan2,
    "hypot": np.hypot,
    "mod": np.mod,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}
BINARY = {"pow", "atan2", "hypot", "mod"}
VARIADIC = {"min", "max"}


def children(node: Expression) -> tuple[Expression, ...]:
    match node:
        case Sum(items) | Product(items):
            return tuple(item for _, item in items)
        case Power(base, exponent):
            return base, exponent
        case Call(_, arguments):
            return arguments
    return ()


def names_in(node: Expression) -> frozenset[str]:
    names, waiting = set(), [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Variable):
            names.add(node.name)
        waiting.extend(children(node))
    return frozenset(names)


def evaluate(node: Expression, values: dict[str, Any]) -> Any:
    """The value of the expression, left to right, given an array for each variable."""
    match node:
        case Number(value):
            return np.float64(value)
        case Variable(name):
            return values[name]
        case Sum(items):
            total = np.float64(0)
            for subtracted, item in items:
                value = evaluate(item, values)
                total = total - value if subtracted else total + value
            return total
        case Product(items):
            total = np.float64(1)
            for divides, item in items:
                value = evaluate(item, values)
                total = total / value if divides else total * value
            return total
        case Power(base, exponent):
            return evaluate(base, values) ** evaluate(exponent, values)
    return FUNCTIONS[node.function](*[evaluate(argument, values) for argument in node.arguments])
