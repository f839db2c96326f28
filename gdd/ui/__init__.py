"""Streamlit state, shared widgets and the parts of pages. Only this package and the pages import it."""
