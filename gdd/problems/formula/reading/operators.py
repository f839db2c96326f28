"""The parser's operators, from the loosest to the tightest."""

from abc import ABC, abstractmethod

from gdd.problems.formula.errors import mistake
from gdd.problems.formula.functions import COMPARISONS
from gdd.problems.formula.reading.syntax import NONE, Cursor, Syntax, call, chain
from gdd.problems.formula.reading.tokens import Token, is_matlab, is_python, tokenize
from gdd.problems.formula.reading.words import KEYWORDS, Vocabulary, split_words

BARS = {"|": "|", "|(": "|)", "‖": "‖", "⌊": "⌋", "⌈": "⌉"}
_STARTS_A_FACTOR = {"number", "name", "function", "table", "frac", *"([{√∛∑∏", *BARS}


class Operators(Cursor, ABC):
    def __init__(self, text: str, has_size: bool) -> None:
        tokens = tokenize(text)
        self.known = Vocabulary.of(tokens)
        super().__init__(split_words(tokens, self.known, has_size))
        self.text, self.has_size = text, has_size
        self.is_python, self.is_matlab = is_python(text), is_matlab(text)
        self.notes: dict[str, None] = {}

    @abstractmethod
    def operand(self) -> Syntax: ...

    @abstractmethod
    def subscripted(self, base: Syntax) -> Syntax: ...

    def comparison(self) -> Syntax:
        items = [("", self.span())]
        while token := self.take(*COMPARISONS, "∈") or self.take_word("in"):
            items.append(("∈" if token.kind == "name" else token.kind, self.span()))
        return chain("compare", *items) if len(items) > 1 else items[0][1]

    def span(self) -> Syntax:
        """An expression, or `1:n`, `1:2:n`, `1..n`, `1, …, n`, `1, 2, …, n` or `1 to n`."""
        first, step = self.sum(), NONE
        kinds = [self.ahead(count).kind for count in range(4)]
        if kinds[:2] == [",", "…"] or kinds == [",", "number", ",", "…"]:
            self.pop()
            if self.next.kind == "number":
                step = chain("sum", ("+", self.sum()), ("-", first))
                self.pop()
        elif kinds[0] == "…" and kinds[1] in ("+", "-", "*", "end"):
            raise self.unexpected()
        if self.take(":"):
            last = self.sum()
            if self.take(":"):
                step, last = last, self.sum()
        elif self.take("…") or self.take_word("to"):
            self.take(",")
            last = self.sum()
        else:
            return first
        return Syntax("range", first.position, "", (first, last, step))

    def sum(self) -> Syntax:
        items = [(self.sign(), self.product())]
        while self.next.kind in ("+", "-"):
            items.append((self.sign(), self.product()))
        return items[0][1] if len(items) == 1 and items[0][0] == "+" else chain("sum", *items)

    def sign(self) -> str:
        """What a run of signs comes to."""
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        return "-" if negative else "+"

    def product(self) -> Syntax:
        """Factors side by side have the operator " "."""
        items = [("*", self.power())]
        while True:
            if operator := self.take("*", "/", ".*", "·", "@"):
                items.append((operator.kind, self.power()))
            elif operator := self.take("%", "//") or self._infix_mod():
                left, right = self._joined(items), self.power()
                if operator.kind == "//":
                    whole = call(
                        "floor", left.position, chain("product", ("*", left), ("/", right))
                    )
                else:
                    whole = call("mod", left.position, left, right)
                items = [("*", whole)]
            elif self.starts_factor():
                self._check_side_by_side(*items[-1])
                items.append((" ", self.power()))
            else:
                return self._joined(items)

    def starts_factor(self) -> bool:
        kind = self.next.kind
        closes_bar = BARS.get(kind) == kind and self.open[-1:] == [kind]
        return kind in _STARTS_A_FACTOR and not closes_bar and not self.is_word(*KEYWORDS)

    def is_adjacent(self) -> bool:
        """Whether no space comes before the next token."""
        return not self.text[self.next.position - 1].isspace()

    def _infix_mod(self) -> Token | None:
        return self.take_word("mod") if self.ahead(1).kind != "(" else None

    @staticmethod
    def _joined(items: list[tuple[str, Syntax]]) -> Syntax:
        return items[0][1] if len(items) == 1 else chain("product", *items)

    def _check_side_by_side(self, operator: str, left: Syntax) -> None:
        token = self.next
        if token.kind == "number":
            if left.kind not in ("sum", "call"):
                raise mistake("An operator is missing before this number.", token.position)
            if token.text.isdigit():
                reason = f"A superscript seems to be lost. Write ^{token.text} or *{token.text}."
                raise mistake(reason, token.position)
        if self.is_matlab and self.open[-1:] == ["["] and not self.is_adjacent():
            raise mistake("Vectors cannot be joined; a product needs a *.", token.position)
        if left.kind == "name" and left.text.lower() in KEYWORDS:
            raise mistake(f"The word {left.text!r} has no meaning here.", left.position)
        if operator == "/":
            self.notes["A form like a/2b is read as (a/2)·b; bracket it to divide by 2b."] = None

    def power(self) -> Syntax:
        sign = self.sign()
        result = self.operand()
        while mark := self._transposition():
            result = call("transpose", mark.position, result)
        if self.take("^"):
            with self.inside("tower"):
                exponent = self.power()
            if self.next.kind == "_":  # x^2_i
                result = self.subscripted(result)
            result = Syntax("power", result.position, "", (result, exponent))
        return chain("sum", ("-", result)) if sign == "-" else result

    def _transposition(self) -> Token | None:
        """`'`, `^⊤`, or `^T` before another factor."""
        if self.next.kind != "^":
            return self.take("'")
        length = self.group_length(1) if self.ahead(2).text in ("T", r"\top", r"\intercal") else 1
        mark = self.ahead(2 if length == 3 else 1)
        start, token = self.at, self.next
        self.at += 1 + (3 if length == 3 else 1)
        is_letter = mark.text == "T" and "T" not in self.known.given
        if mark.kind == "⊤" or (is_letter and (self.has_size or self.starts_factor())):
            return token
        self.at = start
        return None
