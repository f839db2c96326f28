"""The Problem page's formula: typing one, and seeing how it was understood."""

import streamlit as st

from gdd.errors import GddError
from gdd.problems.formula import typeset
from gdd.problems.formula.classics import CLASSICS
from gdd.sources import FormulaSource, parse_bound
from gdd.ui.shell import compute, state, widgets
from gdd.ui.shell.cache import remember
from gdd.workspace import Workspace

_FIRST = FormulaSource("(x1+x2+x4)^2 + (x1+x3+x5)^2")
_FIRST_SIZE = 40
_MOST_TYPESET = 8_000  # characters of LaTeX
_HELP = (
    "Type it, or paste it from LaTeX, Python or MATLAB: `x1*x2`, `sum_{i=1}^n x_i^2`, "
    "`np.sum(x[1:]*x[:-1])`. Constants go first: `a = 10; …`. It is read, and never run."
)


def type_formula(workspace: Workspace) -> None:
    shown = workspace.source if isinstance(workspace.source, FormulaSource) else _FIRST
    _offer_classics(shown)
    with st.form("formula", border=False):
        text = st.text_area("Formula", shown.text, help=_HELP, height=120)
        first, second, third = st.columns(3)
        size = first.number_input(
            "n",
            min_value=1,
            value=shown.dimension,
            placeholder="none",
            help="The number of variables, for a formula with sums that does not set n itself.",
        )
        lower, upper = (
            column.text_input(
                label,
                ", ".join(f"{value:.15g}" for value in bound),
                help="One number for all variables, or one for each.",
            )
            for column, label, bound in (
                (second, "Lower bound", shown.lower),
                (third, "Upper bound", shown.upper),
            )
        )
        submitted = st.form_submit_button("Use this formula", type="primary")
    if submitted:
        try:
            _use(FormulaSource(text, parse_bound(lower), parse_bound(upper), size))
        except GddError as error:
            widgets.show_error(error)
            return
        st.rerun()


def _offer_classics(shown: FormulaSource) -> None:
    def start_from(name: str | None) -> None:
        if name:
            text, bound = CLASSICS[name]
            _use(FormulaSource(text, (-bound,), (bound,), shown.dimension or _FIRST_SIZE))

    current = next((name for name, (text, _) in CLASSICS.items() if text == shown.text), None)
    st.pills("Start from", list(CLASSICS), **state.bound("classic", current, start_from))


def _use(source: FormulaSource) -> None:
    problem = compute.load(source)
    problem([problem.lower, (problem.lower + problem.upper) / 2, problem.upper])
    state.switch_to(source, problem)


def show_formula(source: FormulaSource) -> None:
    latex = remember(("latex", source), "", lambda _: typeset(source.text, source.dimension), len)
    if len(latex) <= _MOST_TYPESET:
        # Inline mathematics wraps; what cannot wrap scrolls.
        st.container(key="typeset").markdown(rf"$\displaystyle {{f =}}\ {latex}$")
    else:
        st.caption("The formula is too long to typeset.")
