"""`gdd decompose` and `gdd optimize`."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from gdd import optimization
from gdd.cli import terminal as t
from gdd.decomposition import Settings
from gdd.errors import GddError
from gdd.files.content import read_bytes, write_atomically
from gdd.files.readers import parse_groups_for, parse_problem
from gdd.files.reading import Note, ReadOptions
from gdd.files.runs import run_as_dict
from gdd.files.versions import stamp
from gdd.files.writers import GROUP_WRITERS, graph_as_graphml, groups_as_dict
from gdd.grouping import Grouping
from gdd.methods import GROUPINGS, default_grouping
from gdd.metrics import score
from gdd.naming import counted, list_names
from gdd.optimization.algorithms import ALGORITHMS, DEFAULT_ALGORITHM, PAPER_BUDGET
from gdd.problems import Problem
from gdd.sources import FileSource, Source, resolve_source
from gdd.studies.statistics import method_label
from gdd.types import Groups
from gdd.workspace import Workspace
from gdd.workspace.file import is_workspace, parse_workspace

_OUTPUTS = (*GROUP_WRITERS, ".graphml", ".html")


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Reading files")


def decompose(
    source: t.SourceArgument,
    grouping: t.GroupingOption = None,
    seed: t.Seed = 0,
    as_json: t.Json = False,
    ideal: Annotated[Path | None, typer.Option(help="A file of groups to score against.")] = None,
    groups: Annotated[Path | None, typer.Option(help="Score these groups; find none.")] = None,
    output: Annotated[
        list[Path] | None, typer.Option(help=f"Save as {', '.join(_OUTPUTS)}. May be repeated.")
    ] = None,
    alpha: t.Alpha = None,
    beta: t.Beta = Settings.beta,
    max_groups: t.MaxGroups = None,
    lower: t.Lower = "",
    upper: t.Upper = "",
    dimension: t.Dimension = None,
    vectorized: t.Vectorized = False,
    layout: Annotated[str | None, _reading("matrix, edges or groups.")] = None,
    base: Annotated[str | None, _reading("The first variable's number: 0 or 1.")] = None,
    header: Annotated[str | None, _reading("Is the first row a header? yes or no.")] = None,
    diagonal: Annotated[str | None, _reading("Has a triangle its diagonal? yes or no.")] = None,
    symmetry: Annotated[str | None, _reading("either, both, upper or lower.")] = None,
    threshold: Annotated[float, _reading("Strengths above this are edges.")] = 0.0,
    array: Annotated[str | None, _reading("The array or sheet to read.")] = None,
    encoding: Annotated[str | None, _reading("A code page, such as cp1250.")] = None,
) -> None:
    """Group a problem's variables, and score the groups if the ideal is known.

    Example: gdd decompose "(x1+x2+x4)^2 + (x1+x3+x5)^2"
    """
    for path in output or ():
        if path.suffix.lower() not in _OUTPUTS:
            raise GddError(f"Cannot save {path.name}: its name must end in {', '.join(_OUTPUTS)}.")
    options = ReadOptions(layout, base, header, diagonal, symmetry, array, encoding, threshold)
    chosen = resolve_source(source, *t.bounds(lower, upper), dimension, vectorized, options)
    problem, workspace = open_source(chosen, grouping, seed, Settings(alpha, beta, max_groups))
    numbering = ReadOptions(base=base, encoding=encoding)

    def read(path: Path) -> Groups:
        found, notes = parse_groups_for(path.name, read_bytes(path), problem.labels, numbering)
        _print_notes(path.name, notes)
        return found

    if ideal:
        problem = problem.with_ideal(read(ideal))
    if groups:
        found = Grouping.from_groups(groups.name, problem.dimension, read(groups))
    else:
        with t.progress_bar("Grouping") as progress:
            found = workspace.group(problem, progress)
    for path in output or ():
        write_atomically(path, _export(path.suffix.lower(), problem, found))
    rates = None if problem.ideal_groups is None else score(found, problem.ideal_groups)
    if as_json:
        scores = {key: getattr(rates, key, None) for key in ("overlap_rate", "redundancy_rate")}
        print(json.dumps(groups_as_dict(found, problem.labels) | scores))
        return
    method = GROUPINGS[found.method].label if found.method in GROUPINGS else found.method
    print(f"{problem.name}, {counted(problem.dimension, 'variable')}, by {method}")
    for name, members in [*enumerate(found.groups, 1), ("Separable", found.separable)]:
        if members:
            title = name if isinstance(name, str) else f"Group {name}"
            print(
                f"  {title} ({len(members)}): "
                f"{list_names((problem.labels[v] for v in members), 10)}"
            )
    print(f"{counted(len(found.groups), 'group')} for {counted(found.evaluations, 'evaluation')}")
    if rates:
        print(
            f"Overlap rate {rates.overlap_rate:.2f}%, redundancy rate {rates.redundancy_rate:.2f}%"
        )


def optimize(
    source: t.SourceArgument,
    grouping: t.GroupingOption = None,
    algorithm: Annotated[str, typer.Option(help=f"{', '.join(ALGORITHMS)}.")] = DEFAULT_ALGORITHM,
    evaluations: Annotated[
        str, typer.Option(metavar="N", help="The budget, detection included. 3e6 works too.")
    ] = str(PAPER_BUDGET),
    seed: t.Seed = 0,
    as_json: t.Json = False,
    alpha: t.Alpha = None,
    beta: t.Beta = Settings.beta,
    max_groups: t.MaxGroups = None,
    lower: t.Lower = "",
    upper: t.Upper = "",
    dimension: t.Dimension = None,
    vectorized: t.Vectorized = False,
) -> None:
    """Minimise a problem on an exact budget of evaluations.

    Example: gdd optimize eight-groups --evaluations 200000
    """
    try:
        budget = float(evaluations.replace(",", ""))
    except ValueError:
        raise GddError(f"--evaluations must be a whole number, not {evaluations!r}.") from None
    chosen = resolve_source(source, *t.bounds(lower, upper), dimension, vectorized)
    problem, workspace = open_source(chosen, grouping, seed, Settings(alpha, beta, max_groups))
    with t.progress_bar("Optimising") as progress:
        groups = workspace.group(problem) if workspace.edits else workspace.grouping
        work = (groups, algorithm, int(budget) if budget % 1 == 0 else budget, seed)
        run = optimization.optimize(problem, *work, settings=workspace.settings, progress=progress)  # type: ignore[arg-type]
    if as_json:
        print(json.dumps(stamp("run") | run_as_dict(run)))
        return
    print(f"{problem.name}, by {method_label(run.algorithm, run.grouping)}, seed {run.seed}")
    print(f"Best value {run.best:.6g} after {counted(run.evaluations, 'evaluation')}", end="")
    print(f" ({run.detection_evaluations:,} on detection), in {run.seconds:.1f} s")
    point = (f"{label} = {value:.6g}" for label, value in zip(problem.labels, run.x, strict=True))
    print(f"At {list_names(point, 8)}")


def open_source(
    source: Source, grouping: str | None, seed: int, settings: Settings
) -> tuple[Problem, Workspace]:
    """The problem and the choices about it. A saved workspace supplies those not given."""
    if isinstance(source, FileSource) and is_workspace(source.content):
        saved = parse_workspace(source.content)
        given = {k: v for k, v in asdict(settings).items() if v != getattr(Settings(), k)}
        choices = grouping or saved.grouping, seed or saved.seed, replace(saved.settings, **given)
        workspace = replace(saved, grouping=choices[0], seed=choices[1], settings=choices[2])
        return workspace.load_problem(), workspace
    if isinstance(source, FileSource):
        problem, notes = parse_problem(source.name, source.content, source.options)
    else:
        problem = source.load()
        notes = [Note(text) for text in problem.notes]
    _print_notes(problem.name, notes)
    return problem, Workspace(source, grouping or default_grouping(problem), seed, settings)


def _print_notes(name: str, notes: list[Note]) -> None:
    for note in notes:
        values = f" {'|'.join(note.alternatives)}" if 0 < len(note.alternatives) < 6 else ""
        change = f" Change it with --{note.option}{values}." if note.option else ""
        t.note(f"Note on {name}: {note.text}{change}")


def _export(suffix: str, problem: Problem, found: Grouping) -> bytes:
    if suffix in GROUP_WRITERS:
        return GROUP_WRITERS[suffix](found, problem.labels)
    graph = found.interactions.graph if found.interactions else problem.graph
    if graph is None:
        raise GddError(f"{found.method} finds no graph to save as {suffix}.")
    if suffix == ".graphml":
        return graph_as_graphml(graph, found)
    from gdd.figures.network import network_html
    from gdd.figures.scene import build_scene

    return network_html(
        build_scene(graph, found.groups, problem.ideal_groups), problem.name
    ).encode()
