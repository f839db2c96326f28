"""One grouping, as each tool or person writes it."""

import json
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest
import scipy.io

import gdd
from gdd.files.writers import GROUP_WRITERS
from tests.files.helpers import lines, octave, read, read_groups, saved

LABELS = [f"x{i}" for i in range(1, 13)]
GROUPS, SEPS = [[0, 4, 7], [2, 3, 5, 7, 11], [6, 9]], [1, 8, 10]
FROM_1, SEPS_1 = [[v + 1 for v in group] for group in GROUPS], [v + 1 for v in SEPS]
NAMED = [[LABELS[v] for v in group] for group in GROUPS]
LONG = pd.DataFrame([(v, g) for g, vs in enumerate(GROUPS) for v in vs], columns=["var", "group"])
CELLS = np.array([np.array(group, float) for group in FROM_1], object)
MATLAB = "{" + ", ".join(str(group).replace(",", "") for group in FROM_1) + "}"


def padded(groups, filler):
    return [group + [filler] * (5 - len(group)) for group in groups]


def frame(rows):
    return pd.DataFrame(map(dict, map(enumerate, rows)))


def mat(**arrays):
    return saved(lambda file: scipy.io.savemat(file, arrays))


FRAME = frame(GROUPS)
MARKS = np.array([[v in group for group in GROUPS] for v in range(12)], int)
MARKED = pd.DataFrame(MARKS, LABELS, ["wing", "tail", "body"])
COUNTED = {
    "rdg": mat(seps=SEPS_1, nonseps=CELLS, FEs=321),
    "dg2": mat(seps=SEPS_1, nonseps=CELLS, theta=np.eye(12), evaluations={"count": 321, "base": 1}),
    "struct": mat(result={"seps": SEPS_1, "nonseps": CELLS, "FEs": 321.0}),
    "json": json.dumps({"subspaces": {"seps": SEPS, "nonseps": GROUPS}, "fes": 321}),
    "printed dict": str({"seps": np.array(SEPS), "nonseps": [*map(np.array, GROUPS)], "FEs": 321}),
    "matlab script": f"% by RDG\nFEs = 321;\nnonseps = {MATLAB};\nseps = [2; 9; 11];",
    "keys": f"nonseps: {GROUPS}\nseps: {SEPS}\nevaluations: 321",
    "lines": "".join(f"Group {g}: {lines([vs], ' ')}\n" for g, vs in enumerate(NAMED))
    + "Separable: x2 x9 x11\nFEs: 321",
    "R's display, nested": "$nonseps\n"
    + "".join(f"$nonseps[[{g}]]\n[1] {lines([vs], ' ')}\n\n" for g, vs in enumerate(FROM_1, 1))
    + "$seps\ninteger(0)\n\n$FEs\n[1] 321\n",
    "Octave's display": "nonseps =\n{\n"
    + "".join(f"  [1,{g}] =\n\n  {lines([vs], '   ')}\n\n" for g, vs in enumerate(FROM_1, 1))
    + "}\n\nseps =\n\n   2\n   9\n  11\n\nFEs = 321\n",
    "matlab's celldisp, wrapped": ">> celldisp(nonseps)\nnonseps{1} =\n  1  5  8\nnonseps{2} =\n"
    "  Columns 1 through 4\n  3  4  6  8\n  Column 5\n  12\nnonseps{3} =\n  7  10\nFEs =\n  321",
    "returned triple": str((SEPS, GROUPS, 321)),
    "log": "".join(f"Group {g} (size={len(vs)}): {vs}\n" for g, vs in enumerate(GROUPS))
    + f"Separable (3 variables): {SEPS}\nFEs: 321",
    "npz": saved(lambda f: np.savez(f, *GROUPS, seps=SEPS, FEs=321)),
    "columns": frame([[1.5], [321], *([v] for v in SEPS), *GROUPS])
    .set_axis(["exe_time", "total_evals", *(f"{s}_{k}" for s in ("sep", "nonsep") for k in "012")])
    .T.to_csv(index_label="#index"),
    "octave struct": "# name: r\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n"
    "# name: nonseps\n# type: cell\n# rows: 3\n# columns: 1\n"
    + "".join(octave("<cell-element>", [group]) for group in FROM_1)
    + "# name: FEs\n# type: scalar\n321\n",
    **{
        f"our {suffix}": GROUP_WRITERS[suffix](gdd.Grouping("m", 12, GROUPS, SEPS, 321), LABELS)
        for suffix in (".mat", ".json")
    },
}
FORMS = COUNTED | {
    "pandas": FRAME.to_csv(),
    "pandas, no index": FRAME.to_csv(index=False),
    "pandas, German": "Lauf 3\n" + FRAME.to_csv(sep=";", decimal=","),
    "pandas, bare": FRAME.to_csv(index=False, header=False),
    "pandas, NaN": FRAME.to_csv(na_rep="NaN", sep="\t"),
    "pandas, names": frame(NAMED).to_csv(),
    "pandas, names, no index": frame(NAMED).to_csv(index=False),
    "pandas, names, no header": frame(NAMED).to_csv(header=False),
    "pandas, named rows": FRAME.set_axis(["wing", "tail", "body"]).to_csv(),
    "pandas, transposed": FRAME.T.to_csv(),
    "pandas, transposed, NaN": FRAME.T.to_csv(na_rep="NaN"),
    "pandas, transposed, bare": FRAME.T.to_csv(index=False, header=False),
    "pandas, named columns": FRAME.T.add_prefix("Group ").to_csv(),
    "pandas, lists": pd.DataFrame({"group": [1, 2, 3], "variables": GROUPS}).to_csv(index=False),
    "pandas, printed": str(FRAME),
    "pandas, printed, names": str(frame(NAMED)),
    "pandas, printed, transposed": str(FRAME.T),
    "pandas, a series": pd.Series(GROUPS).to_csv(),
    "pandas, xlsx": saved(lambda f: FRAME.T.add_prefix("g").to_excel(f, index=False)),
    "long": LONG.to_csv(),
    "long, turned": LONG[["group", "var"]].to_csv(index=False, sep=";"),
    "long, names": LONG.assign(var=LONG["var"].map(LABELS.__getitem__)).to_csv(
        header=False, index=False
    ),
    "long, no header": LONG.to_csv(header=False, index=False),
    "long, records": LONG.to_json(orient="records"),
    **{f"long, by {way}": LONG.to_json(orient=way) for way in ("columns", "index", "table")},
    **{f"wide, by {way}": FRAME.to_json(orient=way) for way in ("columns", "index", "table")},
    "wide, named columns": FRAME.T.add_prefix("group ").to_json(),
    "long, lists": str(LONG.to_dict("list")),
    "long, npz": saved(lambda f: np.savez(f, cluster=LONG["group"], node=LONG["var"])),
    "long, mat": mat(variable=LONG["var"].to_numpy() + 1.0, group=LONG["group"].to_numpy()),
    "a column of lists": json.dumps({"group": [1, 2, 3], "members": GROUPS}),
    "a column of lists, by columns": pd.DataFrame({"id": [1, 2, 3], "nodes": NAMED}).to_json(),
    "labels as many as groups": json.dumps({"variables": ["a", "b", "c"], "groups": GROUPS}),
    "long, several groups": "node,communities\n"
    + "x1,a x5,a x8,a;b x3,b x4,b x6,b x12,b x7,c x10,c x2,".replace(" ", "\n"),
    "marks": MARKED.to_csv(),
    "marks, turned": MARKED.T.to_csv(),
    "marks, shuffled and true": MARKED.astype(bool).sample(frac=1, random_state=0).to_csv(),
    "marks, crosses": MARKED.map(["", "x"].__getitem__).to_csv(index_label="variable"),
    "marks, framed": "Run 3\n" + MARKED.assign(Total=MARKED.T.sum()).to_csv() + "Sum,3,5,2,10\n",
    "marks, trailing commas": MARKED.to_csv(lineterminator=",\n"),
    "marks, printed": str(MARKED),
    "marks, from R": MARKED.to_csv(index_label=False, sep=" "),
    "marks, numbered": pd.DataFrame(MARKS).to_csv(),
    "marks, only headed": MARKED.to_csv(index=False),
    "marks, by columns": MARKED.to_json(),
    "marks, lists": json.dumps(MARKED.to_dict("list")),
    "marks, bare": lines(MARKS),
    "marks, npy": saved(lambda f: np.save(f, MARKS.T > 0)),
    "marks, mat": mat(groups=MARKS.T),
    "marks, json": json.dumps({"groups": MARKS.T.tolist()}),
    "marks, masks": str([*map(list, MARKS.T.astype(bool).tolist())]),
    "zeros": lines(padded(FROM_1, 0), " "),
    "minus ones": saved(lambda f: np.savetxt(f, padded(GROUPS, -1))),
    "padded npy": saved(lambda f: np.save(f, padded(GROUPS, -1))),
    "NaN in npy": saved(lambda f: np.save(f, padded(GROUPS, np.nan))),
    "padded mat": mat(groups=padded(FROM_1, 0)),
    "named npz": saved(lambda f: np.savez(f, a=GROUPS[0], b=GROUPS[1], c=GROUPS[2])),
    "mat from Python": mat(nonseps=CELLS - 1, seps=SEPS),
    "seps among the groups": mat(allgroups=np.array([*CELLS, SEPS_1], object), seps=SEPS_1),
    "sets": str([set(group) for group in GROUPS]),
    "tuples": "groups = " + str(tuple(map(tuple, GROUPS))),
    "returned pair": str((SEPS, GROUPS)),
    "typed arrays": str([np.array(group, np.int32) for group in GROUPS]),
    "object array": repr(np.array(GROUPS, object)),
    "quoted names": str(NAMED),
    "by name": json.dumps(dict(zip("abc", GROUPS, strict=True))),
    "by number": str(dict(enumerate(GROUPS))),
    "records": json.dumps([{"id": g, "members": vs} for g, vs in enumerate(NAMED)]),
    "matlab": MATLAB,
    "matlab's display": "nonseps =\n\n  1×3 cell array\n\n  {[1 5 8]}  {[3 4 6 8 12]}  {[7 10]}"
    "\n\nseps =\n\n   2\n   9\n  11\n",
    "matlab's ranges": "{[1 5 8]; [3:4, 6 8 12]'; [7, 10], 2}",
    "R": "list(c(1, 5, 8), c(3, 4, 6, 8, 12), c(7, 10))",
    "R's dput": "list(c(1L, 5L, 8L), c(3L, 4L, 6L, 8L, 12L), c(7L, 10L))",
    "R's display": "> groups\n[[1]]\n[1] 1 5 8\n\n[[2]]\n[1]  3  4  6\n[4]  8 12\n\n"
    "[[3]]\n[1]  7 10\n",
    "R's display, names": '$a\n[1] "x1" "x5" "x8"\n$b\n[1] "x3" "x4" "x6" "x8" "x12"\n'
    '$`3`\n[1] "x7" "x10"',
    "a printed series": str(pd.Series(GROUPS)),
    "a printed groupby": str(LONG.groupby("group")["var"].apply(list)),
    "a dict's values": str(dict(enumerate(GROUPS)).values()),
    "an ordered dict": f"OrderedDict({list(enumerate(GROUPS))})",
    "defaultdict": str(defaultdict(list, enumerate(GROUPS))),
    "braces": "{x1, x5, x8}, {x3, x4, x6, x8, x12}, {x7, x10}",
    "bullets": "".join(f"- {group}\n" for group in GROUPS),
    "headings": "".join(f"Group {g}\n{lines([vs], ' ')}\n" for g, vs in enumerate(FROM_1)),
    "paragraphs": "\n\n".join(lines([group], "\n") for group in NAMED),
    "sizes first": "3\n" + lines(([len(group), *group] for group in FROM_1), " "),
    "subscripts": lines([f"x[{v}]" for v in group] for group in GROUPS),
    "one line": "1 5 8; 3 4 6 8 12; 7 10",
    "numbered lines": "1: 1 5 8\n2: 3 4 6 8 12\n3: 7 10",
    "named rows": lines([f"G{g}", *group] for g, group in enumerate(FROM_1)),
    "headed rows": "group,members\n" + lines([g, *group] for g, group in enumerate(FROM_1, 1)),
    "brackets after names": "".join(f"group {g} = {vs}\n" for g, vs in enumerate(GROUPS)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_groups(form):
    found, _ = read_groups(FORMS[form], LABELS)
    assert sorted(list(group) for group in found.groups if len(group) > 1) == GROUPS
    assert found.evaluations == (321 if form in COUNTED else 0)


@pytest.mark.parametrize("form", FORMS)
def test_groups_cut_short_are_read_or_refused_clearly(form):
    for share in (0.2, 0.5, 0.8, 0.97):
        content = FORMS[form][: int(share * len(FORMS[form]))]
        for attempt in (lambda c: read_groups(c, LABELS)[0].groups, lambda c: read(c)[0].labels):
            try:
                assert attempt(content)
            except gdd.GddError as error:
                assert len(str(error)) > len("file: It is bad.")


@pytest.mark.parametrize(
    "content",
    [
        "2 0 0 1 -1 1",
        "label\n2\n0\n0\n1\n3\n1",
        "[2, 0, 0, 1, 3, 1]",
        '{"x1": 2, "x2": 0, "x3": 0, "x4": 1, "x5": 3, "x6": 1}',
        pd.Series([2, 0, 0, 1, 3, 1], name="group").to_csv(),
        saved(lambda f: np.save(f, [2, 0, 0, 1, 3, 1])),
        str(pd.Series([2, 0, 0, 1, 3, 1], LABELS[:6], name="group")),
    ],
    ids=range(7),
)
def test_a_group_for_each_variable(content):
    groups = read_groups(content, LABELS[:6])[0].groups
    assert [group for group in groups if len(group) > 1] == [(1, 2), (3, 5)]


@pytest.mark.parametrize(
    ("content", "choice", "usual", "changed"),
    [
        ("1,2\n3,2\n4,5", {"layout": "pairs"}, [(0, 1), (1, 2), (3, 4)], [(0, 2), (3,)]),
        ("1,2,3\n4,5,", {"layout": "columns"}, [(0, 1, 2), (3, 4)], [(0, 3), (1, 4), (2,)]),
        ("1 2 3\n3 4 0", {"base": "1"}, [(1, 2, 3), (0, 3, 4)], [(0, 1, 2), (2, 3)]),
        ("0,1,2\n2,3,4", {"header": "yes"}, [(0, 1, 2), (2, 3, 4)], [(1, 2, 3)]),
        ("1 3 4\n2 5 6", {"index": "yes"}, [(0, 2, 3), (1, 4, 5)], [(2, 3), (4, 5)]),
    ],
)
def test_an_ambiguous_table_is_reported_and_can_be_changed(content, choice, usual, changed):
    found, notes = read_groups(content, LABELS)
    assert list(found.groups) == usual and any(note.option in choice for note in notes)
    assert list(read_groups(content, LABELS, **choice)[0].groups) == changed


def test_numbers_that_are_names():
    assert read_groups("[[205, 101], [310]]", ["101", "205", "310"])[0].groups == ((0, 1), (2,))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("source,target\n1,2\n2,3", "It is an edge list"),
        ("p edge 3 1\ne 1 2", "graph in DIMACS"),
        (pd.DataFrame(np.eye(12) / 2, LABELS, LABELS).to_csv(), "It is a matrix"),
        (lines([*MARKS, [3, 5, 2]]), "It is a matrix"),
        (lines([*MARKS[:, :2], [3, 5]]), "It is a matrix"),
        (mat(theta=np.eye(12)), "It is a matrix"),
        (str(np.eye(4, dtype=int).tolist()), "It is a matrix"),
        ("1\n1\n2\n2\n2", "has 5 for the problem's 12"),
        ("{1×50 double}  {1×25 double}", "printed in short"),
        (str(pd.Series([list(range(100))] * 2)), "printed it in short"),
        ("[[1]]\n[1] 1 2\n[5] 3 4", "line 3 does not go on"),
        ("Columns 1 through 2\n1 2\nColumns 5 through 6\n3 4", "columns are missing"),
        ("[OrderedDict([(0, [1, 2]), 7])]", "no variable called"),
        ("[[1:99999999999]]", "The limit is"),
        ("[" * 3000, "cannot be read"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(content, words):
    with pytest.raises(gdd.GddError, match=words):
        read_groups(content, LABELS)


@pytest.mark.parametrize(
    "content",
    [
        *(f"1{to}5\n5{to}12" for to in ("-", " - ", "–", ":", "..", " to ")),
        *(f"Group 1: 1{to}5\nGroup 2: 5{to}12" for to in ("-", " - ", ":", " to ")),
        "1:2:5 2 4\n5:12",
        "1-5\n5 6 7 8 9 10 11 12",
        "1 - 4 5\n5 6 - 11 12",
        "1 - 4, 5\n5, 6 - 12",
        "x1-x5\nx5, x6..x12",
        "1-5; 5-12",
        "{1-4, 5}, {5-12}",
        "{[1:2:5 2 4], 5:12}",
        "[list(range(5)), list(range(4, 12, 1))]",
        'group,variables\na,1-5\nb,"5-11, 12"',
        '{"a": ["1-5"], "b": ["5-11", 12]}',
    ],
)
def test_ranges(content):
    assert read_groups(content, LABELS)[0].groups == (tuple(range(5)), tuple(range(4, 12)))


@pytest.mark.parametrize(
    ("content", "labels", "groups"),
    [
        ("1-3 b\nb c", ["1-3", "b", "c"], ((0, 1), (1, 2))),
        ("1-2,2-3", ["1-2", "2-3", "3-4"], ((0, 1),)),
        ("1:2 3\n2:3 4", LABELS, ((1, 2), (2, 3))),
        ("a - b\nb - c", ["a", "b", "c"], ((0, 1), (1, 2))),
        ("1 2 3\n4 - 6", LABELS, ((0, 3), (1,), (2, 5))),
    ],
)
def test_what_only_looks_like_a_range(content, labels, groups):
    assert read_groups(content, labels)[0].groups == groups


def test_ranges_are_bounded():
    with pytest.raises(gdd.GddError, match="20,000 variables"):
        read_groups("1-999999999\n1 2", LABELS)
    with pytest.raises(gdd.GddError, match="numbers in ranges"):
        read_groups("1-20000 1\n" * 501, LABELS)


def test_marks_define_a_problem_with_its_unmarked_variables():
    for content in (MARKED.to_csv(), lines(MARKS.T)):
        problem, _ = read(content, layout="groups")
        assert problem.dimension == 12 and problem.graph.edge_count == 14


@pytest.mark.parametrize("cut", [np.s_[:], np.s_[:-1], np.s_[:, :-1]])
def test_an_adjacency_matrix_is_not_taken_for_marks(cut):
    adjacency = pd.DataFrame(MARKS @ MARKS.T > 0, LABELS, LABELS).astype(int).iloc[cut]
    for content in (adjacency.to_csv(), lines(adjacency.to_numpy())):
        with pytest.raises(gdd.GddError, match="It is a matrix"):
            read_groups(content, LABELS)


@pytest.mark.parametrize("content", ["2 3 4 5 6\n0\n1", "2 0 1\n3 0 1\n4 0 1\n5 0 1"])
def test_variables_0_and_1_are_not_taken_for_marks(content):
    groups = [tuple(sorted(map(int, line.split()))) for line in content.split("\n")]
    assert list(read_groups(content, LABELS)[0].groups) == groups
    assert read(content, layout="groups")[0].dimension == max(map(max, groups)) + 1


@pytest.mark.parametrize("form", ["R's display", "matlab's celldisp, wrapped"])
def test_a_command_at_the_prompt_is_reported(form):
    assert read_groups(FORMS[form], LABELS)[1][0].text == "Skipped as a command: line 1."


def test_a_name_that_is_displayed_again_loses_nothing():
    content = "ans =\n Columns 1 and 2\n 1 2\nFEs = 9\nans =\n 2 3\n"
    assert read_groups(content, LABELS)[0].groups == ((0, 1), (1, 2))


def test_columns_beside_variable_and_group_are_reported():
    table = LONG.assign(weight=0.5)
    for content in (table.to_csv(index=False), json.dumps(table.to_dict("list"))):
        assert read_groups(content, LABELS)[1][0].text == "Columns that are not read: weight."
