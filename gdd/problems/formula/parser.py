"""A recursive-descent parser for formulas. Nothing in a formula is ever run as Python."""

import math
import re
import sys
from dataclasses import dataclass

from gdd import limits
from gdd.problems.formula.tokens import FormulaError, Token, tokenize
from gdd.problems.formula.tree import (
    BINARY,
    CONSTANTS,
    FUNCTIONS,
    VARIADIC,
    Call,
    Expression,
    Number,
    Power,
    Product,
    Sum,
    Variable,
)

_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
_STARTS_A_FACTOR = {"number", "name", "function", "(", "[", "{", "√", "\\frac"}
_HEADING = re.compile(
    r"[\s\ufeff$]*(?:(?i:minimi[sz]e|min)\s+(?!\())?"
    r"(?:\w+\s*(?:\((?P<arguments>[^()=]*)\)\s*)?:?=)?"
)


@dataclass(frozen=True)
class Parsed:
    expression: Expression
    declared: tuple[str, ...]  # the names in a leading `f(a, b) =`
    positions: dict[str, int]  # where each variable first appears
    notes: tuple[str, ...]


def parse(text: str) -> Parsed:
    limits.FORMULA_CHARACTERS.check(len(text))
    heading = _HEADING.match(text)
    start, listed = (heading.end(), heading["arguments"] or "") if heading else (0, "")
    declared = [t.text for t in tokenize(re.sub(r"[^\w,\[\]{}]", " ", listed)) if t.kind == "name"]
    parser = _Parser(text, start, declared)
    expression = parser.sum()
    if parser.next.kind != "end":
        raise parser.unexpected()
    return Parsed(expression, tuple(declared), parser.positions, tuple(parser.notes))


class _Parser:
    def __init__(self, text: str, start: int, declared: list[str]) -> None:
        self.text = text
        self.tokens = tokenize(" " * start + text[start:])[::-1]
        self.open: list[str] = []  # the brackets that are open, innermost last
        self.positions: dict[str, int] = {}
        self.notes: dict[str, None] = {}
        names = {token.text for token in self.tokens}
        self.e_is_variable = "e" in declared or ("d" in names and len(declared) < 2)

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, *kinds: str) -> Token | None:
        return self.tokens.pop() if self.next.kind in kinds else None

    def fail(self, reason: str, token: Token) -> FormulaError:
        return FormulaError(reason, self.text, token.position)

    def unexpected(self) -> FormulaError:
        token = self.next
        reasons = {
            "end": "The formula ends where a number, a variable or a bracket should come.",
            ",": "A comma only separates a function's arguments. Write decimals with a point.",
            "=": "Only a leading `f(x) =` may have an equals sign.",
        }
        return self.fail(reasons.get(token.kind, f"{token.text!r} is not expected here."), token)

    def sum(self) -> Expression:
        items = [(self.signs(), self.product())]
        while self.next.kind in ("+", "-"):
            items.append((self.signs(), self.product()))
        return items[0][1] if len(items) == 1 and not items[0][0] else Sum(tuple(items))

    def signs(self) -> bool:
        """Whether a run of signs comes to a minus."""
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        return negative

    def product(self) -> Expression:
        items = [(False, self.power())]
        while True:
            if operator := self.take("*", "/"):
                items.append((operator.kind == "/", self.power()))
            elif self.next.kind == "number" and not isinstance(items[-1][1], Sum | Call):
                raise self.fail("An operator is missing before this number.", self.next)
            elif self.next.kind in _STARTS_A_FACTOR or (
                self.next.kind == "|" and self.open[-1:] != ["|"]
            ):
                if items[-1][0]:
                    self.notes[
                        "A form like a/2b is read as (a/2)·b; bracket it to divide by 2b."
                    ] = None
                items.append((False, self.power()))
            else:
                return items[0][1] if len(items) == 1 else Product(tuple(items))

    def power(self) -> Expression:
        negative = self.signs()
        result = self.atom()
        if self.take("^"):
            self.enter("^")
            result = Power(result, self.power())
            self.open.pop()
        return Sum(((True, result),)) if negative else result

    def atom(self) -> Expression:
        if token := self.take("number"):
            if math.isinf(float(token.text)):
                raise self.fail("This number is too large.", token)
            return Number(float(token.text), token.text)
        if token := self.take("name"):
            return self.name(token)
        if token := self.take("function"):
            return self.call(token)
        if token := self.take("√", "\\frac"):
            self.enter(token.kind)
            first = self.atom()
            root = token.kind == "√"
            made = (
                Call("sqrt", (first,)) if root else Product(((False, first), (True, self.atom())))
            )
            self.open.pop()
            return made
        if self.next.kind not in _CLOSING:
            raise self.unexpected()
        is_bar = self.next.kind == "|"
        inside = self.bracket(several=False)
        return Call("abs", inside) if is_bar else inside[0]

    def name(self, token: Token) -> Expression:
        name = token.text
        if name == "e":
            meaning = "a variable" if self.e_is_variable else "Euler's number"
            self.notes[f"e is read as {meaning}. A leading f(a, b, …) = names the variables."] = (
                None
            )
        if name in CONSTANTS and not (name == "e" and self.e_is_variable):
            return Number(CONSTANTS[name], name)
        if self.next.kind == "(" and name.isalpha() and len(name) > 1:
            raise self.fail(
                f"There is no function {name!r}. Put * after it if it is a variable, "
                f"or choose from {', '.join(FUNCTIONS)}.",
                token,
            )
        self.positions.setdefault(name, token.position)
        return Variable(name)

    def call(self, token: Token) -> Expression:
        exponent = None
        if self.take("^"):  # sin²(x)
            raised = self.take("number")
            if raised is None or not raised.text.isdigit():
                raise self.fail(f"Write the power after the bracket: {token.text}(x)^2.", token)
            exponent = Number(float(raised.text), raised.text)
        if self.next.kind not in ("(", "{", "["):
            raise self.fail(f"{token.text} needs its argument in brackets.", token)
        arguments = self.bracket(several=True)
        wanted = 2 if token.text in BINARY | VARIADIC else 1
        if len(arguments) < wanted or (len(arguments) > wanted and token.text not in VARIADIC):
            count = ("one argument", "two arguments")[wanted - 1]
            raise self.fail(f"{token.text} takes {count}, not {len(arguments)}.", token)
        call = Power(*arguments) if token.text == "pow" else Call(token.text, arguments)
        return Power(call, exponent) if exponent else call

    def bracket(self, several: bool) -> tuple[Expression, ...]:
        opening = self.tokens.pop()
        self.enter(opening.kind)
        inside = [self.sum()]
        while several and self.take(","):
            inside.append(self.sum())
        if self.next.kind == "end":
            raise self.fail("This bracket is never closed.", opening)
        if not self.take(_CLOSING[opening.kind]):
            raise self.unexpected()
        self.open.pop()
        return tuple(inside)

    def enter(self, kind: str) -> None:
        """Towers of powers or roots nest as brackets do, and have the same limit."""
        self.open.append(kind)
        brackets = sum(symbol in _CLOSING for symbol in self.open)
        limits.FORMULA_DEPTH.check(max(brackets, len(self.open) - brackets))
        # Parsing, evaluating and typesetting all recurse, by up to 20 calls for each level.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 300 + 20 * len(self.open)))
