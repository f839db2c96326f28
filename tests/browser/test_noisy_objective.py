from tests.browser.driver import serve

NOISY = """\
import numpy as np

lower, upper = [-2] * 24, [3] * 24


def cost(x):
    return round(((x[1:] - x[:-1] ** 2) ** 2).sum() + np.sin(x).sum(), 4)
"""
SLOW = """\
import time

lower, upper = [-1] * 300, [1] * 300


def cost(x):
    time.sleep(0.02)
    return x @ x
"""


def test_the_noise_floor_the_warning_and_the_check(new_user, tmp_path):
    (tmp_path / "noisy.py").write_text(NOISY)
    with serve("noisy:cost", cwd=tmp_path) as address:
        user = new_user(address)
        user.open("Graph")
        user.tab("Measurements")
        user.sees("edge (23)")
        user.sees("under the noise floor")
        user.visit("Compare")
        user.press("Check against the function")
        user.sees("No interaction showed between variables that share no group")
        user.open("Graph?grouping=dg2c")
        user.sees("look like noise or rounding")


def test_a_long_wait_is_announced_in_plain_words_and_can_be_stopped(new_user, tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    with serve("slow:cost", "--grouping", "dg2+gdd", cwd=tmp_path) as address:
        user = new_user(address)
        user.page.goto(address + "Graph")
        user.sees("DG2 needs 45,151 evaluations. At ")
        user.page.locator(".st-key-notices").get_by_role("button", name="Stop").click()
        user.sees("on a sparse graph. Resume it")
