import pytest
from cachetools import LRUCache

import gdd
from gdd.sources import NamedSource
from gdd.ui.shell import address, cache
from gdd.workspace import Workspace


def test_the_address_restores_the_problem_its_settings_and_the_step():
    settings = gdd.Settings(12.5, 3, 7, "literal", False, False)
    workspace = Workspace(
        NamedSource("gen:groups=3,topology=ring"), "dg2c+gdd", 5, settings, step=9
    )
    assert address.from_query(address.to_query(workspace), Workspace()) == workspace


@pytest.mark.parametrize(
    "query",
    [
        {"problem": "os:getcwd"},
        {"problem": "app.py"},
        {"beta": "nan"},
        {"step": "x"},
        {"rule2": "2"},
        {"seed": "-1"},
    ],
)
def test_a_bad_address_is_refused(query):
    with pytest.raises(gdd.GddError):
        address.from_query(query, Workspace())


def test_the_cache_is_bounded(monkeypatch):
    megabyte, computed = 2**20, []
    monkeypatch.setattr(cache, "_entries", LRUCache(10 * megabyte, cache._entries.getsizeof))

    def get(key, size):
        return cache.remember(
            key, "", lambda _: computed.append(key) or key, lambda _: size * megabyte
        )

    assert [get(key, 4) for key in "abacab"] == list("abacab")
    assert computed == list("abcb")
    assert get("huge", 99) == "huge" and cache._entries.currsize <= 10 * megabyte
