import contextlib
import gc
import gzip
import pickle
import warnings
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import gdd
from gdd.errors import LimitError
from tests.files.helpers import lines, octave, read, saved

GRAPH = gdd.load_problem("paper-overlap").graph
EDGES, MATRIX = GRAPH.edges.tolist(), GRAPH.matrix.astype(int)
NAMES = ["größe", "b c", "d,e", "f", "g"]
FRAME = pd.DataFrame(MATRIX, NAMES, NAMES)


def edges_of(content, **options):
    return read(content, **options)[0].graph.edges.tolist()


FORMS = {
    "csv": lines(MATRIX),
    "tsv": lines(MATRIX + np.eye(5, dtype=int), "\t"),
    "savetxt": saved(lambda f: np.savetxt(f, MATRIX)),
    "booleans": lines(MATRIX > 0, ";").upper(),
    "decimal commas": lines(MATRIX * 0.25, ";").replace(".", ","),
    "spaced decimal commas": lines(MATRIX * 0.25, " ").replace(".", ","),
    "nan diagonal": lines(np.where(np.eye(5), np.nan, MATRIX)),
    "upper": lines(np.triu(MATRIX)),
    "ragged lower": lines(row[: i + 1] for i, row in enumerate(MATRIX)),
    "ragged upper": lines((row[i:] for i, row in enumerate(MATRIX)), " "),
    "blank lower": lines([""] * i + list(row[i:]) for i, row in enumerate(MATRIX)),
    "strict upper": lines([""] * (i + 1) + list(row[i + 1 :]) for i, row in enumerate(MATRIX)),
    "labelled": FRAME.to_csv(),
    "labelled strict upper": FRAME.where(np.triu(np.ones((5, 5)), 1) > 0).to_csv(),
    "labelled strict lower": FRAME.where(np.tril(np.ones((5, 5)), -1) > 0).to_csv(),
    "header only": FRAME.to_csv(index=False),
    "row labels only": FRAME.to_csv(header=False),
    "no corner": FRAME.to_csv(index_label=False, sep=" "),
    "shuffled columns": FRAME[NAMES[::-1]].to_csv(),
    "numbered": pd.DataFrame(MATRIX).to_csv(),
    "numbered header": pd.DataFrame(MATRIX).to_csv(index=False),
    "numbered rows": pd.DataFrame(MATRIX).to_csv(header=False),
    "titled": "Run 3, by DG2\n\n" + FRAME.to_csv() + "\nExported yesterday\n",
    "short title": "Run 3\n" + lines(MATRIX, " "),
    "json": str(MATRIX.tolist()),
    "gzip": gzip.compress(lines(MATRIX).encode()),
    "xlsx": saved(lambda f: FRAME.to_excel(f, startrow=2, startcol=1)),
    "npy": saved(lambda f: np.save(f, MATRIX > 0)),
    "npy edges": saved(lambda f: np.save(f, EDGES)),
    "npy edges in columns": saved(lambda f: np.save(f, np.nonzero(MATRIX))),
    "json edges in columns": str(np.transpose(EDGES).tolist()),
    "npz": saved(lambda f: np.savez(f, weights=np.ones(5), theta=MATRIX)),
    "sparse npz": saved(lambda f: sparse.save_npz(f, sparse.csr_matrix(MATRIX))),
    "mtx": saved(lambda f: scipy.io.mmwrite(f, sparse.coo_matrix(MATRIX))),
    "mat": saved(
        lambda f: scipy.io.savemat(
            f, {"lambda": np.ones((5, 5)), "Adj": MATRIX}, do_compression=True
        )
    ),
    "sparse mat": saved(lambda f: scipy.io.savemat(f, {"A": sparse.csc_matrix(MATRIX * 1.0)})),
    "octave": "# Created by Octave\n" + octave("ones", np.ones((5, 5))) + octave("theta", MATRIX),
    "edges from 0": lines(EDGES, " "),
    "edges from 1": "source,target\n" + lines(np.add(EDGES, 1)),
    "header split otherwise": "source target\n" + lines(EDGES, "\t"),
    "edge columns in any order": "id,Target,Source\n" + lines((9, *edge) for edge in EDGES),
    "named edges": lines((f"x{i + 1}", f"x{j + 1}", 0.5) for i, j in EDGES),
    "networkx edges": saved(lambda f: nx.write_edgelist(nx.Graph(EDGES), f)),
    "graphml": saved(lambda f: nx.write_graphml(nx.Graph(EDGES), f)),
    "gml": saved(lambda f: nx.write_gml(nx.from_pandas_adjacency(FRAME), f)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_graph(form):
    problem, _ = read(FORMS[form])
    assert (problem.dimension, problem.graph.edges.tolist()) == (5, EDGES)
    assert problem.labels in (GRAPH.labels, tuple(NAMES))


@pytest.mark.slow
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from(["", "My matrix\n", "# a comment\n"]),
    st.integers(2, 7),
    st.integers(0, 999),
)
def test_however_it_is_saved(encoding, delimiter, newline, title, size, seed):
    upper = np.triu(np.random.default_rng(seed).random((size, size)) < 0.5, 1)
    names = [f"größe {k}" for k in range(size)]
    decimal = "." if delimiter == "," else ","
    text = pd.DataFrame((upper | upper.T) * 1.5, names, names).to_csv(
        sep=delimiter, decimal=decimal, lineterminator="\n"
    )
    problem, _ = read((title + text).replace("\n", newline).encode(encoding))
    assert problem.labels == tuple(names)
    assert (problem.graph.matrix == upper | upper.T).all()


@pytest.mark.slow
@given(st.sampled_from(sorted(FORMS)), st.floats(0, 1), st.integers(0, 12), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused_clearly(form, where, length, junk):
    content = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
    if content.startswith(b"MATLAB"):
        length, junk = len(content), b""  # cut short
    start = int(where * len(content))
    with contextlib.suppress(gdd.GddError):
        assert read(content[:start] + junk + content[start + length :])[0].dimension > 0


@given(st.text('01 ,;\n"a.-[]', max_size=25))
def test_any_text_is_read_or_refused_clearly(text):
    with contextlib.suppress(gdd.GddError):
        assert read(text)[0].dimension > 0


@pytest.mark.parametrize(
    ("content", "option", "usual", "other", "changed"),
    [
        ("1 2\n2 3\n3 4", "base", [[0, 1], [1, 2], [2, 3]], "0", [[1, 2], [2, 3], [3, 4]]),
        ("1 2\n2 3", "layout", [[0, 1], [1, 2]], "matrix", [[0, 1]]),
        ("1,2\n3,4", "layout", [[0, 1], [2, 3]], "matrix", [[0, 1]]),
        ("0,0\n0,1", "layout", [], "edges", [[0, 1]]),
        ("0,1,0\n0,0,1\n0,1,0", "symmetry", [[0, 1], [1, 2]], "both", [[1, 2]]),
        ("0,.1,.9\n.1,0,0\n.9,0,0", "threshold", [[0, 1], [0, 2]], 0.5, [[0, 2]]),
        ("0\n1,0\n0,1,0\n0,0,0,0", "diagonal", [[0, 1], [1, 2]], "no", [[0, 2], [1, 3]]),
        ("p,q\na,b\nb,c", "header", [[0, 1], [1, 2], [3, 4]], "yes", [[0, 1], [1, 2]]),
        (
            octave("a", [[0, 0], [0, 0]]) + octave("Adj", [[1, 1], [1, 1]]),
            "array",
            [[0, 1]],
            "a",
            [],
        ),
    ],
)
def test_an_ambiguous_reading_is_shown_and_can_be_changed(content, option, usual, other, changed):
    assert option in [note.option for note in read(content)[1]]
    assert edges_of(content) == usual
    assert edges_of(content, **{option: other}) == changed


def test_a_printed_frame_with_numbers_in_any_order():
    numbers = [10, 30, 20, 50, 40]
    problem, _ = read(pd.DataFrame(MATRIX, numbers, numbers).to_string())
    assert problem.labels == tuple(map(str, numbers)) and problem.graph.edges.tolist() == EDGES
    assert read("0 2\n0 1 3\n2 3")[0].dimension == 4


@pytest.mark.parametrize("rows", [[[0, 1, 2, 3], [1, 2, 3, 4]], [[1, 2, 3, 4], [4, 5, 0, 0]]])
def test_two_long_rows_stay_groups_unless_a_member_repeats(rows):
    assert len(read(str(rows))[0].ideal_groups) == 2
    assert len(edges_of(str(rows), layout="edges")) == 4


def test_a_code_page_is_noted_and_can_be_changed():
    content = "source,target\n变量,参数".encode("gb18030")
    assert read(content)[1][0].option == "encoding"
    assert set(read(content, encoding="gb18030")[0].labels) == {"变量", "参数"}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (lines(MATRIX[:4]), "square"),
        ("0,1,1\n1,0,0", "square"),
        ("0,1,1,0\n1,0,0,0", "square"),
        (lines(MATRIX).replace("1,0,0,1,0", "1,0,1,0"), "Line 2 has"),
        (lines(MATRIX).replace("1,0,0,1,0", "1,0,O,1,0"), "Line 2 has 'O'"),
        (FRAME.to_csv().replace("\ng,", "\nh,"), "'h' is not among"),
        (FRAME.rename(index={"g": "f"}, columns={"g": "f"}).to_csv(), "used twice"),
        ("#DIV/0!" + lines(MATRIX)[1:], "Line 1 has '#DIV/0!'"),
        ("1 2 1 1200\n1 3 1 1300\n2 3 1 1400", "--layout edges"),
        ("a pp b\nb pp c\nc pd d\n", "SIF"),
        ("0 1\n1 2\n2 x\n3 4", "Line 3 has 'x'"),
        ("0 1\n1 2\n2 -3\n3 4", "'-3'"),
        (pickle.dumps(MATRIX), "a Python pickle"),
        (saved(lambda f: np.save(f, np.array([{}]), allow_pickle=True)), "NumPy"),
        (saved(lambda f: np.save(f, MATRIX * 1j)), "real numbers"),
        (b"MATLAB 7.3".ljust(126) + b"IM", "7.3"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "GraphML"),
    ],
)
def test_bad_files_name_the_cause(content, words):
    with pytest.raises(gdd.GddError, match=f"^file: .*{words}"):
        read(content)


@pytest.mark.slow
def test_limits():
    def bomb(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("a.npy", bytes(101 * 2**20))

    for content, words in [
        (lines(((v, v + 1) for v in range(20_000)), " "), "20,000 variables"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n30000 30000 1\n1 2",
            "20,000 variables",
        ),
        (saved(bomb), "100 MB"),
        (gzip.compress(bytes(101 * 2**20), 1), "100 MB"),
        (
            saved(
                lambda f: scipy.io.savemat(f, {"a": np.zeros((4000, 4000))}, do_compression=True)
            ),
            "100 MB",
        ),
        (saved(lambda f: np.save(f, np.ones((3300, 3300), bool))), "5,000,000 edges"),
    ]:
        with pytest.raises(LimitError, match=words):
            read(content)


def test_the_garbage_collector_is_left_running():
    read(FORMS["csv"])
    with pytest.raises(gdd.GddError):
        read("")
    assert gc.isenabled()


@pytest.mark.parametrize("name", ["Tür", "ü", "pressão", "ÉTÉ", "T_°C", "±tol", "a–b", "€/m²"])
@pytest.mark.parametrize("rows", [1, 400])
def test_what_windows_saves_keeps_its_names(name, rows):
    text = "source;target\r\n" + f"{name};pump\r\n" * rows
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
        problem, notes = read(text.encode(encoding))
        assert set(problem.labels) == {name, "pump"}
        is_in_doubt = any(note.is_doubt and note.option == "encoding" for note in notes)
        assert is_in_doubt == (encoding == "cp1252")


def test_text_that_fits_no_code_page_is_taken_as_western():
    coloured = "\x1b[32mTür\x1b[0m,\x1b[32mb\x1b[0m"  # as it is copied from a terminal
    problem, _ = read(f"source,target\n{coloured}".encode("cp1252"))
    assert set(problem.labels) == {"Tür", "b"} and "--encoding" in problem.warnings[0]


@pytest.mark.parametrize("accepts_spmatrix", [False, True])
@pytest.mark.parametrize("name", ["mmread", "loadmat"])
def test_scipy_is_told_the_kind_of_sparse_result_if_it_asks(name, accepts_spmatrix, monkeypatch):
    real, matrix = getattr(scipy.io, name), sparse.csc_array(MATRIX)

    def as_in_1_14(file):
        with warnings.catch_warnings(action="ignore"):
            return real(file)

    def as_in_1_18(file, *, spmatrix=None):
        assert spmatrix is not None
        return as_in_1_14(file)

    monkeypatch.setattr(scipy.io, name, as_in_1_18 if accepts_spmatrix else as_in_1_14)
    if name == "mmread":
        content = saved(lambda file: scipy.io.mmwrite(file, matrix))
    else:
        content = saved(lambda file: scipy.io.savemat(file, {"A": matrix}))
    assert edges_of(content) == EDGES
