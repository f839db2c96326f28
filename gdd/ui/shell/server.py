"""Starting Streamlit so that it contacts no other host."""

import socket

from streamlit import net_util
from streamlit.web import cli

from gdd.errors import GddError
from gdd.resources import APP_FOLDER


def serve(host: str, port: int | None, open_browser: bool) -> None:
    """Serve the app until interrupted."""
    flags = [f"--server.address={host}", f"--server.headless={not open_browser}"]
    flags += ["--browser.gatherUsageStats=false", "--server.showEmailPrompt=false"]
    if port:
        _require_free(host, port)
        flags.append(f"--server.port={port}")
    # Streamlit asks an outside service for our public address, to print it or to judge an origin.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], standalone_mode=False)


def _require_free(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise GddError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
