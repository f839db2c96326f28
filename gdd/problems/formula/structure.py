"""The ideal groups of a formula, read from how it is written. Nothing is simplified first."""

from collections import defaultdict

from gdd.problems.formula.tree import Expression, Number, Power, Product, Sum, names_in

_MOST_EXPANDED = 100_000  # past this many parts, a product counts as one group


def groups_of(expression: Expression) -> list[frozenset[str]]:
    """The largest sets of variables that share a summand once products are multiplied out."""
    parts = list(dict.fromkeys(_summands(expression)))
    holders: dict[str, list[frozenset[str]]] = defaultdict(list)
    for part in parts:
        for name in part:
            holders[name].append(part)
    return [
        part
        for part in parts
        if not any(part < other for other in min((holders[name] for name in part), key=len))
    ]


def _summands(node: Expression) -> list[frozenset[str]]:
    """The variables of each summand that has any."""
    match node:
        case Sum(items):
            return [part for _, item in items for part in _summands(item)]
        case Power(base, Number(1)):
            return _summands(base)
        case Power(_, Number(0)):
            return []
        case Product(items):
            return _multiply_out(items)
    return _whole(node)


def _whole(node: Expression) -> list[frozenset[str]]:
    return [names] if (names := names_in(node)) else []


def _multiply_out(items: tuple[tuple[bool, Expression], ...]) -> list[frozenset[str]]:
    parts: list[frozenset[str]] = []
    for divides, item in items:
        if isinstance(item, Number) and item.value == 0:
            return []
        factor = _whole(item) if divides else _summands(item)
        if not parts or not factor:
            parts = parts or factor
            continue
        left, right = frozenset().union(*parts), frozenset().union(*factor)
        if left == right or len(parts) * len(factor) > _MOST_EXPANDED:
            parts = [left | right]
        else:
            parts = list(dict.fromkeys(a | b for a in parts for b in factor))
    return parts
