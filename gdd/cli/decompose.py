"""`gdd decompose`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from gdd.analysis.verdict import describe_sizes, describe_uncovered, graph_of, leads_with_coverage
from gdd.cli import terminal as t
from gdd.cli.guard import protect_inputs
from gdd.cli.opening import open_source, print_notes
from gdd.decomposition import Settings
from gdd.errors import GddError
from gdd.files.content import read_bytes, write_atomically
from gdd.files.readers import parse_groups_for
from gdd.files.reading import ReadOptions
from gdd.files.writers import GROUP_WRITERS, graph_as_graphml, groups_as_dict
from gdd.grouping import Grouping
from gdd.methods import GROUPINGS, adopt_grouping, split_grouping
from gdd.metrics import coverage, score
from gdd.naming import counted, list_names
from gdd.problems import Problem
from gdd.sources import resolve_source
from gdd.types import Groups

_OUTPUTS = (*GROUP_WRITERS, ".graphml", ".html")


def _reading(text: str) -> Any:
    return typer.Option(help=text, rich_help_panel="Reading files")


def decompose(
    source: t.SourceArgument,
    grouping: t.GroupingOption = None,
    seed: t.Seed = 0,
    as_json: t.Json = False,
    ideal: t.Ideal = None,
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
    t.check_suffixes(output, _OUTPUTS)
    protect_inputs(output, source, ideal, groups, t.code_in(grouping))
    grouping = grouping and adopt_grouping(grouping).name
    options = ReadOptions(layout, base, header, diagonal, symmetry, array, encoding, threshold)
    chosen = resolve_source(source, *t.bounds(lower, upper), dimension, vectorized, options)
    problem, workspace = open_source(chosen, grouping, seed, Settings(alpha, beta, max_groups))
    numbering = ReadOptions(base=base, encoding=encoding)

    def read(path: Path) -> Groups:
        found, notes = parse_groups_for(path.name, read_bytes(path), problem.labels, numbering)
        print_notes(path.name, notes)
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
    for warning in found.warnings:
        t.warn(warning)
    if as_json:
        print(json.dumps(_as_dict(problem, found)))
    else:
        _print_groups(problem, found)
        _print_verdict(problem, found)


def _as_dict(problem: Problem, found: Grouping) -> dict[str, Any]:
    rates = None if problem.ideal_groups is None else score(found, problem.ideal_groups)
    covered = coverage(found, graph_of(problem, found))
    return groups_as_dict(found, problem.labels) | {
        **{key: getattr(rates, key, None) for key in ("overlap_rate", "redundancy_rate")},
        "shared": covered.shared,
        "uncovered_edges": None if covered.uncovered is None else covered.uncovered.tolist(),
        "warnings": found.warnings,
    }


def _print_groups(problem: Problem, found: Grouping) -> None:
    method = GROUPINGS[found.method].label if found.method in GROUPINGS else found.method
    print(f"{problem.name}, {counted(problem.dimension, 'variable')}, by {method}")
    titled = [(f"Group {number}", group) for number, group in enumerate(found.groups, 1)]
    for title, members in [*titled, ("Separable", found.separable)]:
        if members:
            names = list_names((problem.labels[v] for v in members), 10)
            print(f"  {title} ({len(members)}): {names}")
    print(f"{counted(len(found.groups), 'group')} for {counted(found.evaluations, 'evaluation')}")


def _print_verdict(problem: Problem, found: Grouping) -> None:
    covered = coverage(found, graph_of(problem, found))
    shared = f"{counted(len(covered.shared), 'variable')} ({covered.shared_rate:.1f}%)"
    lines = [
        f"Sizes: {describe_sizes(covered)}. Shared: {shared}.",
        describe_uncovered(covered, found, problem.labels),
    ]
    if problem.ideal_groups is not None:
        rates = score(found, problem.ideal_groups)
        lines.insert(
            len(lines) if leads_with_coverage(problem) else 0,
            f"Overlap rate {rates.overlap_rate:.2f}%, redundancy rate {rates.redundancy_rate:.2f}%",
        )
    if found.decomposition and found.decomposition.peels and leads_with_coverage(problem):
        lines.append(
            f"GDD peels this graph: its tree is {found.decomposition.depth:,} deep. "
            f"Try --grouping {split_grouping(found.method)[0]}+balanced."
        )
    print(*filter(None, lines), sep="\n")


def _export(suffix: str, problem: Problem, found: Grouping) -> bytes:
    if suffix in GROUP_WRITERS:
        return GROUP_WRITERS[suffix](found, problem.labels)
    graph = graph_of(problem, found)
    if graph is None:
        raise GddError(f"{found.method} finds no graph to save as {suffix}.")
    if suffix == ".graphml":
        return graph_as_graphml(graph, found)
    from gdd.figures.network import network_html
    from gdd.figures.scene import build_scene

    return network_html(
        build_scene(graph, found.groups, problem.ideal_groups), problem.name
    ).encode()
