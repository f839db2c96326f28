"""Splitting a formula into tokens, whichever of the usual notations it is written in."""

import re
from typing import NamedTuple

from gdd.errors import GddError
from gdd.problems.formula.tree import FUNCTIONS


class FormulaError(GddError):
    """A mistake at a known place: `position` is an index into the formula's text."""

    def __init__(self, reason: str, text: str = "", position: int = 0) -> None:
        self.reason, self.position = reason, position
        start = max(0, position - 40)
        shown = re.sub(r"\s", " ", text[start : position + 30])
        self.pointer = f"{shown}\n{' ' * (position - start)}^"
        self.headline = f"{reason} (at character {position + 1})"
        super().__init__(f"{self.headline}\n{self.pointer}" if text else reason)


class Token(NamedTuple):
    kind: str  # "number", "name", "function", "end", or the symbol itself
    text: str
    position: int


_LOOKALIKES = str.maketrans(
    "−–—‐×·⋅∗•÷∕（）＋－＊／，＝ˆ₀₁₂₃₄₅₆₇₈₉\ufeff\u200b", "----*****//()+-*/,=^0123456789  "
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_RAISED = str.maketrans(_SUPERSCRIPTS, "0123456789+-")
_LETTER = rf"[^\W\d_π{_SUPERSCRIPTS}]"
_LONGEST_FIRST = "|".join(sorted(FUNCTIONS, key=len, reverse=True))
_TOKEN = re.compile(
    rf"""
      (?P<skip>     \s+ | \$ | \\(?:left|right)\b | \\[,;! ] | ;\s*\Z
                  | (?:np|numpy|math|Math)\.(?={_LETTER}) )
    | (?P<number>   (?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)? )
    | (?P<raised>   [⁺⁻]?[{_SUPERSCRIPTS[:10]}]+ )
    | (?P<symbol>   \.?\*\* | \.?[*/^] | [-+(),|=√{{}}\[\]] | \\(?:cdot|times|frac)(?![a-z]) )
    | \\?(?P<function> (?i:{_LONGEST_FIRST}) )(?!{_LETTER}|[0-9_])
    | \\?(?P<stem>  π | {_LETTER}+(?:_{_LETTER}+)* )
      (?: _?(?P<plain>[0-9]+(?:_[0-9]+)*) | _\{{\s*(?P<braced>[0-9]+)\s*\}}
        | \s*(?P<indexed>\[\s*[0-9]+\s*\]) | (?P<called>\(\s*[0-9]+\s*\)) )?
    """,
    re.VERBOSE,
)
_SYMBOLS = {"**": "^", "\\cdot": "*", "\\times": "*"}


def tokenize(text: str) -> list[Token]:
    """`x1`, `x_1`, `x_{1}`, `x₁` and `x(1)` all become the name `x1`; `x[1]` stays as it is."""
    plain = text.translate(_LOOKALIKES)
    tokens, position = [], 0
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if match is None:
            raise FormulaError(
                f"The character {text[position]!r} has no meaning here.", text, position
            )
        if match["number"]:
            tokens.append(Token("number", match[0], position))
        elif match["raised"]:
            tokens += [
                Token("^", "^", position),
                Token("number", match[0].translate(_RAISED), position),
            ]
        elif match["symbol"]:
            symbol = match[0].lstrip(".")
            tokens.append(Token(_SYMBOLS.get(symbol, symbol), match[0], position))
        elif match["function"]:
            tokens.append(Token("function", match["function"].lower(), position))
        elif match["stem"]:
            if match[0].startswith("\\") and match["stem"] != "pi":
                raise FormulaError(
                    f"The command \\{match['stem']} is not supported.", text, position
                )
            if match["called"] and len(match["stem"]) > 1:
                raise FormulaError(f"There is no function {match['stem']!r}.", text, position)
            tokens.append(Token("name", match["stem"] + _suffix(match), position))
        position = match.end()
    return [*tokens, Token("end", "", len(text))]


def _suffix(match: re.Match[str]) -> str:
    written = match["plain"] or match["braced"] or match["indexed"] or match["called"] or ""
    number = re.sub(r"^0+(?=[0-9])", "", re.sub(r"[^0-9_]", "", written))
    return f"[{number}]" if match["indexed"] else number
