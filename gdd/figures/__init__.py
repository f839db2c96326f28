"""Data in, a Plotly figure or a web page out. Nothing here knows of Streamlit."""
