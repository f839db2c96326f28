"""State, shared widgets and the parts of pages: the only package that imports Streamlit."""
