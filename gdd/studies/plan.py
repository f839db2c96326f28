"""A study's plan: problems × methods × seeds, read from a small TOML file."""

import hashlib
import json
import re
import tomllib
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from gdd.decomposition import Settings
from gdd.detection.own import function_of
from gdd.errors import GddError
from gdd.files.content import decode_unicode, read_bytes
from gdd.files.reading import ReadOptions, blaming
from gdd.files.versions import check_version
from gdd.grouping import Grouping, check_seed
from gdd.methods import (
    DEFAULT_GROUPING,
    GROUPINGS,
    Method,
    adopt_grouping,
    find_method,
    followed_by,
    split_grouping,
)
from gdd.optimization import Run, optimize
from gdd.optimization.algorithms import ALGORITHMS, PAPER_BUDGET, adopt_algorithm, find_algorithm
from gdd.resources import ASSETS
from gdd.sources import (
    CallableSource,
    FileSource,
    FormulaSource,
    NamedSource,
    Source,
    resolve_source,
    source_files,
)
from gdd.usercode import code_files, is_code_name
from gdd.workspace.file import source_as_dict

RESULTS_REVISION = 1
"""Raise this when a problem or a grouping method changes. An algorithm has its own `revision`."""

SHIPPED = ASSETS / "studies"
_SETTINGS_IN_KEY = {"alpha", "beta", "max_groups", "rule1", "rule2", "adjust"}
_OPTIONS_IN_KEY = {
    "layout",
    "base",
    "header",
    "diagonal",
    "symmetry",
    "array",
    "encoding",
    "threshold",
}
_OWN_ALGORITHM = re.compile(r"(.+?:[\w.]+)(?:/(.*))?")
_BLOCK_KEYS = {"problems", "methods", "seeds", "evaluations"}
_KEYS = _BLOCK_KEYS | {"version", "name", "settings", "also"}


@dataclass(frozen=True)
class Job:
    """Everything that decides one run."""

    source: Source
    problem: str  # the name that the run is filed under
    algorithm: str
    grouping: str | Grouping | None
    seed: int
    evaluations: int
    settings: Settings = field(default_factory=Settings)
    # The user's own functions behind `algorithm` and `grouping`, which a worker has not listed.
    own_algorithm: Any = field(default=None, repr=False)
    own_grouping: Any = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.own_algorithm is None and self.algorithm in ALGORITHMS:
            object.__setattr__(self, "own_algorithm", ALGORITHMS[self.algorithm].own)
        if (
            self.own_grouping is None
            and isinstance(self.grouping, str)
            and self.grouping in GROUPINGS
        ):
            object.__setattr__(self, "own_grouping", function_of(GROUPINGS[self.grouping].detector))

    @cached_property
    def key(self) -> str:
        """A digest of the job, under which its run is stored."""
        code = self.source.fingerprint() if isinstance(self.source, CallableSource) else None
        revision = find_algorithm(self.own_algorithm or self.algorithm).revision
        algorithm = self.algorithm if revision == 1 else f"{self.algorithm}#{revision}"
        method = [
            algorithm,
            self.grouping,
            self.grouping and _in_key(self.settings, _SETTINGS_IN_KEY),
        ]
        facts = [RESULTS_REVISION, _source_in_key(self.source), code, self.problem, *method]
        facts += [own.fingerprint for own in (self.own_algorithm, self.own_grouping) if own]
        text = json.dumps([*facts, self.seed, self.evaluations], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:24]

    @property
    def grouping_name(self) -> str | None:
        return self.grouping.method if isinstance(self.grouping, Grouping) else self.grouping

    def __str__(self) -> str:
        method = "/".join(filter(None, [self.algorithm, self.grouping_name]))
        return f"{self.problem} {method} seed {self.seed}"

    def run(self, stop: Callable[[Run], bool | None] | None = None) -> Run:
        problem = replace(self.source.load(), name=self.problem)
        grouping: str | Grouping | Method | None = self.grouping
        if self.own_grouping and isinstance(grouping, str):
            grouping = followed_by(self.own_grouping, split_grouping(grouping)[1])
        work = (grouping, self.own_algorithm or self.algorithm, self.evaluations, self.seed)
        return optimize(problem, *work, settings=self.settings, stop=stop)


def _in_key(options: Settings | ReadOptions, always: set[str]) -> dict[str, Any]:
    """A field that a key need not hold is left out at its default, so stored runs are found."""
    usual = asdict(type(options)())
    return {k: v for k, v in asdict(options).items() if k in always or v != usual[k]}


def _source_in_key(source: Source) -> dict[str, Any]:
    data = source_as_dict(source)
    if isinstance(source, FormulaSource) and source.dimension is None:
        del data["dimension"]
    if isinstance(source, FileSource):
        data["options"] = _in_key(source.options, _OPTIONS_IN_KEY)
    return data


@dataclass(frozen=True)
class Plan:
    name: str
    jobs: tuple[Job, ...]
    files: tuple[Path, ...] = ()  # the plan's own, and those of its problems


def parse_method(text: str, folder: Path | None = None) -> tuple[str, str | None]:
    """`algorithm/grouping`. A swarm takes no grouping, and the others default to `dg2+gdd`.

    With `folder`, either may be a user's `module:function`, which is imported from there.
    """
    name, grouping = split_method(str(text))
    algorithm = adopt_algorithm(name, folder) if folder else find_algorithm(name)
    if not algorithm.uses_groups:
        if grouping:
            raise GddError(f"{algorithm.name} takes no grouping; write it without /{grouping}.")
        return algorithm.name, None
    grouping = grouping or DEFAULT_GROUPING
    return algorithm.name, (
        adopt_grouping(grouping, folder) if folder else find_method(grouping)
    ).name


def split_method(text: str) -> tuple[str, str]:
    """The algorithm's part and the grouping's. A path in either may hold slashes of its own."""
    name, _, grouping = text.partition("/")
    own = _OWN_ALGORITHM.fullmatch(text)
    if own and name.strip().lower() not in ALGORITHMS:
        return own[1], own[2] or ""
    return name, grouping


def read_plan(location: str | Path) -> Plan:
    """A TOML file, or the name of a shipped plan such as `paper`."""
    path = Path(location)
    if not path.is_file() and (SHIPPED / f"{path.name}.toml").is_file():
        path = SHIPPED / f"{path.name}.toml"
    content = read_bytes(path)
    try:
        with blaming("a study plan"):
            return _plan(tomllib.loads(decode_unicode(content)), path)
    except GddError as error:
        raise type(error)(f"{path.name}: {error}") from None


def _plan(data: dict[str, Any], path: Path) -> Plan:
    _check_keys(data, _KEYS)
    check_version("plan", data.get("version", 1))
    _check_keys(data.get("settings", {}), set(asdict(Settings())))
    settings = Settings(**data.get("settings", {}))
    jobs, files = [], [path]
    blocks: list[dict[str, Any]] = [{}, *data.get("also", [])]
    for block in blocks:
        _check_keys(block, _BLOCK_KEYS)
        chosen = data | block
        evaluations = _evaluations(chosen)
        tables = [p if isinstance(p, dict) else {"source": p} for p in _listed(chosen, "problems")]
        sources = [_source(table, path.parent) for table in tables]
        files += [file for t in tables for file in source_files(str(t["source"]), path.parent)]
        methods = [parse_method(text, path.parent) for text in _listed(chosen, "methods")]
        names = [split_grouping(name)[0] for method in methods for name in method if name]
        files += [file for n in names if is_code_name(n) for file in code_files(n, path.parent)]
        count = chosen.get("seeds", 1)
        seeds = range(count) if type(count) is int and count > 0 else _listed(chosen, "seeds")
        for seed in seeds:
            check_seed(seed)
            for source, name in sources:
                jobs += [Job(source, name, *m, seed, evaluations, settings) for m in methods]
    _check_distinct(jobs)
    name = str(data.get("name", path.stem))
    return Plan(name, tuple(dict.fromkeys(jobs)), tuple(dict.fromkeys(files)))


def _evaluations(table: dict[str, Any]) -> int:
    evaluations = table.get("evaluations", PAPER_BUDGET)
    if type(evaluations) not in (int, float) or evaluations < 1 or evaluations % 1:
        raise GddError(f"evaluations must be a whole number of at least 1, not {evaluations!r}.")
    return int(evaluations)


def _check_distinct(jobs: list[Job]) -> None:
    """Results are pooled by the problem's name and the method, so those must mean one thing."""
    names = {(job.problem, job.source) for job in jobs}
    if len(dict(names)) < len(names):
        raise GddError("Two different problems have the same name. Give each a `name`.")
    budgets: dict[tuple[str, str, str | None], int] = {}
    for job in jobs:
        series = job.problem, job.algorithm, job.grouping_name
        if budgets.setdefault(series, job.evaluations) != job.evaluations:
            raise GddError(
                f"{job.algorithm} has two budgets on {job.problem}, and their runs would be "
                "pooled. Give the problem another `name` in one of the blocks."
            )


def _check_keys(table: dict[str, Any], allowed: set[str]) -> None:
    if unknown := sorted(set(table) - allowed):
        raise GddError(
            f"Unknown key {unknown[0]!r}. The keys here are {', '.join(sorted(allowed))}."
        )


def _listed(table: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(table.get(key), list) or not table[key]:
        raise GddError(f"`{key}` must be a list with at least one entry.")
    return table[key]


def _source(table: dict[str, Any], folder: Path) -> tuple[Source, str]:
    """A SOURCE with its bounds, and the name that its runs are filed under."""
    _check_keys(table, {"source", "name", "lower", "upper", "dimension", "vectorized"})
    text = str(table.get("source", ""))
    given = (table.get(side, []) for side in ("lower", "upper"))
    lower, upper = (tuple(map(float, b if isinstance(b, list) else [b])) for b in given)
    shape = table.get("dimension"), table.get("vectorized", False)
    source = resolve_source(text, lower, upper, *shape, folder=folder)
    if isinstance(source, FormulaSource):
        source.load()  # a typing mistake should stop the plan, not fail every run
    return source, str(table.get("name", source.name if isinstance(source, NamedSource) else text))
