import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.driver import User, serve


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def address():
    with serve() as address:
        yield address


@pytest.fixture
def new_user(browser):
    """Makes sessions, and checks at the end that none met an exception or left the app."""
    users = []

    def make(address=None, **options):
        users.append(User(browser, address, **options))
        return users[-1]

    yield make
    try:
        for user in users:
            user.check()
    finally:
        for user in users:
            user.context.close()


@pytest.fixture
def user(new_user, address):
    return new_user(address)
