"""A parsed formula as LaTeX, so that the user sees how it was read."""

import re

from gdd.problems.formula.tree import Call, Expression, Number, Power, Product, Sum, Variable


def to_latex(node: Expression) -> str:
    match node:
        case Number(_, text):
            return (
                r"\pi"
                if text in ("pi", "π")
                else re.sub(r"(?<=.)[eE]\+?(.+)", r"{\\times}10^{\1}", text)
            )
        case Variable(name):
            return _name(name)
        case Sum(items):
            terms = [("- " if minus else "+ ") + _inside(item, Sum) for minus, item in items]
            return " ".join(terms).removeprefix("+ ")
        case Product(items):
            above = r" \cdot ".join(_inside(item, Sum) for divides, item in items if not divides)
            below = r" \cdot ".join(_inside(item, Sum) for divides, item in items if divides)
            return rf"\frac{{{above}}}{{{below}}}" if below else above
        case Power(base, exponent):
            return f"{{{_inside(base, Sum, Product, Power)}}}^{{{to_latex(exponent)}}}"
        case Call("sqrt", (argument,)):
            return rf"\sqrt{{{to_latex(argument)}}}"
        case Call("abs", (argument,)):
            return rf"\left|{to_latex(argument)}\right|"
    arguments = ", ".join(map(to_latex, node.arguments))
    return rf"\operatorname{{{node.function}}}\left({arguments}\right)"


def _inside(node: Expression, *bracketed: type) -> str:
    return rf"\left({to_latex(node)}\right)" if isinstance(node, bracketed) else to_latex(node)


def _name(name: str) -> str:
    stem, *number = re.split(r"\[?([0-9][0-9_]*)\]?$", name, maxsplit=1)
    shown = stem if len(stem) == 1 else r"\textit{" + stem.replace("_", r"\_") + "}"
    return f"{shown}_{{{number[0].replace('_', ',')}}}" if number else shown
