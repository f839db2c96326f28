"""The server's copy of each tab's work, from which a reload or a new connection carries on.

Two things fetch a desk: its ticket, which is in the tab's address, and its owner's secret, which
is in a cookie. A copied link has the ticket alone. Nothing here is written to disk.
"""

import secrets
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from cachetools import TTLCache

from gdd.studies.background import Batch
from gdd.workspace import Workspace
from gdd.workspace.history import workspace_bytes

HOURS = 24
MOST_BYTES = 2**30
_LEAST_BYTES = 2**18  # charged for any desk, which also bounds their number


def new_secret() -> str:
    return secrets.token_hex(16)


def new_ticket() -> str:
    return secrets.token_hex(6)


@dataclass(eq=False)
class Desk:
    """What one tab has open. Any thread may read it."""

    owner: str
    session: str
    workspace: Workspace
    earlier: tuple[Workspace, ...] = ()
    batch: Batch | None = None
    ticket: str = field(default_factory=new_ticket)

    def on_screen(self) -> Workspace:
        """The workspace with the runs as they are at this moment."""
        workspace, batch = self.workspace, self.batch
        return replace(workspace, runs=batch.runs) if batch else workspace

    def belongs_to(self, secrets_held: Sequence[str]) -> bool:
        return any(secrets.compare_digest(self.owner, secret) for secret in secrets_held)


def _size(desk: Desk) -> int:
    return _LEAST_BYTES + sum(map(workspace_bytes, (desk.on_screen(), *desk.earlier)))


_desks: TTLCache[str, Desk] = TTLCache(MOST_BYTES, HOURS * 3600, getsizeof=_size)
_lock = threading.Lock()


def put(desk: Desk) -> None:
    """Keep it for another `HOURS`. To make room, the desks that were used longest ago go."""
    with _lock, suppress(ValueError):  # larger than the whole shelf
        if _desks.get(desk.ticket, desk) is not desk:  # another tab took it over while this slept
            desk.ticket = new_ticket()
        _desks.pop(desk.ticket, None)
        _desks[desk.ticket] = desk


def hand_over(desk: Desk, session: str) -> Desk:
    """A copy for a new session, which takes the desk's place and its ticket."""
    heir = replace(desk, session=session)
    with _lock:
        _desks.pop(desk.ticket, None)
    put(heir)
    return heir


def get(ticket: str) -> Desk | None:
    with _lock:
        return _desks.get(ticket)
