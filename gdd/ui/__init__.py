"""State, shared widgets and the parts of pages: the only package that imports Streamlit."""

# Plotly uses pandas if it finds it in `sys.modules`, even half imported by another session's
# thread, and then fails. Importing it here finishes that before any page draws.
import pandas  # noqa: F401
