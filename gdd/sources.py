"""Where a problem comes from: small, hashable descriptions that rebuild it in any process."""

import hashlib
import importlib
import re
import sys
from contextlib import redirect_stdout
from dataclasses import asdict, dataclass, field
from functools import reduce
from pathlib import Path
from typing import Any, TypeAlias

from gdd.errors import GddError
from gdd.files.content import read_bytes
from gdd.files.readers import parse_problem
from gdd.files.reading import ReadOptions
from gdd.problems import Problem, is_problem_name, load_problem
from gdd.problems.formula import DEFAULT_BOUND, from_formula
from gdd.problems.problem import spread_bound

Bound: TypeAlias = tuple[float, ...]
"""One number for all variables, or one for each."""

_CALLABLE = re.compile(r"(?P<module>.+\.py|[\w.]+):(?P<function>[\w.]+)")
_FILE_NAME = re.compile(r"[^*^()+]*\.[A-Za-z]\w*|[.~]{0,2}[/\\]\w.*")


@dataclass(frozen=True)
class NamedSource:
    """A benchmark, an example or a generator recipe."""

    name: str

    def load(self) -> Problem:
        return load_problem(self.name)

    def python(self) -> str:
        return f"gdd.load_problem({self.name!r})"


@dataclass(frozen=True)
class FormulaSource:
    text: str
    lower: Bound = (-DEFAULT_BOUND,)
    upper: Bound = (DEFAULT_BOUND,)

    def load(self) -> Problem:
        return from_formula(self.text, self.lower, self.upper)

    def python(self) -> str:
        return f"gdd.from_formula({self.text!r}, {list(self.lower)}, {list(self.upper)})"


@dataclass(frozen=True)
class FileSource:
    """A file's bytes. `name` is for display, and is never used as a path."""

    name: str
    content: bytes = field(repr=False)
    options: ReadOptions = field(default_factory=ReadOptions)

    def load(self) -> Problem:
        return parse_problem(self.name, self.content, self.options)[0]

    def python(self) -> str:
        chosen = "".join(f", {k}={v!r}" for k, v in asdict(self.options).items() if v)
        return f"gdd.read_problem({self.name!r}{chosen})"


@dataclass(frozen=True)
class CallableSource:
    """`module:function`. Only the command line and the API make these, since loading runs code."""

    target: str
    lower: Bound = ()
    upper: Bound = ()
    dimension: int | None = None
    vectorized: bool = False
    folder: str = field(default=".", compare=False)  # where the module is looked for first

    def load(self) -> Problem:
        module, found = self._import()
        if isinstance(found, Problem):
            return found

        def bound(name: str) -> Any:
            for value in (
                getattr(self, name) or None,
                getattr(found, name, None),
                vars(module).get(name),
            ):
                if value is not None:
                    return list(value) if hasattr(value, "__len__") else [value]
            raise GddError(
                f"{self.target} needs bounds. Give --lower, --upper and --dimension, "
                "or define arrays `lower` and `upper` in its module."
            )

        lower, upper = bound("lower"), bound("upper")
        size = self.dimension or max(len(lower), len(upper))
        if size < 2 and not self.dimension:
            raise GddError(f"{self.target} needs --dimension, or one bound for each variable.")
        bounds = spread_bound(lower, size), spread_bound(upper, size)
        return Problem.from_callable(found, *bounds, self.vectorized)

    def python(self) -> str:
        given = (self.target, self.lower, self.upper, self.dimension, self.vectorized)
        return f"CallableSource{given!r}.load()"

    def fingerprint(self) -> str:
        """Changes when the module's own file does."""
        file = getattr(self._import()[0], "__file__", None)
        return hashlib.sha256(read_bytes(file) if file else b"").hexdigest()

    def _import(self) -> tuple[Any, Any]:
        name, _, attribute = self.target.rpartition(":")
        folder = Path(self.folder)
        if name.endswith(".py"):
            folder, name = (folder / name).parent, Path(name).stem
        if str(folder) not in sys.path:
            sys.path.insert(0, str(folder))
        writes_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        try:
            with redirect_stdout(sys.stderr):
                module = importlib.import_module(name)
            return module, reduce(getattr, attribute.split("."), module)
        except Exception as error:
            raise GddError(f"Cannot load {self.target}: {type(error).__name__}: {error}.") from None
        finally:
            sys.dont_write_bytecode = writes_bytecode


Source: TypeAlias = NamedSource | FormulaSource | FileSource | CallableSource


def parse_bound(text: str) -> Bound:
    """Numbers separated by commas, semicolons or spaces."""
    try:
        bound = tuple(map(float, re.split(r"[,;\s]+", text.replace("−", "-").strip("[]() "))))
    except ValueError:
        raise GddError(f"A bound must be a number or a list of numbers, not {text!r}.") from None
    return bound


def resolve_source(
    text: str,
    lower: Bound = (),
    upper: Bound = (),
    dimension: int | None = None,
    vectorized: bool = False,
    options: ReadOptions | None = None,
    folder: Path = Path(),
) -> Source:
    """SOURCE as the command line and study plans take it. Never give it text from a browser."""
    if is_problem_name(text):
        if lower or upper:
            raise GddError(f"{text} has bounds of its own; only formulas and functions take them.")
        return NamedSource(text.strip().lower())
    if _exists(folder / text):
        return FileSource(Path(text).name, read_bytes(folder / text), options or ReadOptions())
    if _CALLABLE.fullmatch(text):
        return CallableSource(text, lower, upper, dimension, vectorized, str(folder.resolve()))
    if _FILE_NAME.fullmatch(text):
        raise GddError(f"There is no file {text}.")
    if re.fullmatch(r"\s*\w*\s*|[A-Za-z]{3,}(-[A-Za-z]{3,})+", text):
        load_problem(text)  # a lone word is a misspelt name sooner than a formula: list the names
    return FormulaSource(text, lower or (-DEFAULT_BOUND,), upper or (DEFAULT_BOUND,))


def _exists(path: Path) -> bool:
    try:
        return path.exists() and bool(path.name)
    except (OSError, ValueError):  # a long formula is no valid path
        return False
