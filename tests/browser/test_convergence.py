"""The Convergence page on a real problem, and on the shipped study."""

import csv

from playwright.sync_api import expect


def test_the_film_relaxes_and_a_short_budget_is_warned_of_first(user, tmp_path):
    user.open("Convergence?problem=surface:size=10")
    user.fill("Seeds", 1)
    user.fill("Evaluations", 40_000)
    user.press("Run")
    user.sees("Wire frame")
    user.sees("Error against the independently known minimum")
    user.sees("Problems won by Relay (ours) · DG2 + Balanced cuts")
    expect(user.page.get_by_text("cannot visit every group twice")).to_have_count(0)

    user.tab("Inside a run")
    user.sees("Share of budget")
    user.tab("Export")
    with user.download("Curves for IOHanalyzer", tmp_path).open() as saved:
        ends = [row for row in csv.DictReader(saved) if row["evaluations"] == "40000"]
    assert [row["algorithm"] for row in ends] == ["relay/dg2+balanced", "relay/dg2+gdd"]
    assert "The best point" in user.download("Offline HTML report", tmp_path).read_text("utf-8")

    user.fill("Evaluations", 20_000)
    user.page.get_by_role("button", name="Other").click()
    user.choose("What follows the detector (its grouping)", "+ GDD")
    user.press("Add this pairing")
    user.sees("cannot visit every group twice: cbcc3-sansde needs")
    user.sees("the algorithm relay with dg2+balanced")


def test_the_shipped_study_has_rivals_published_medians_and_pictures(user):
    user.open("Convergence?problem=paper-overlap")
    user.tab("Stored studies")
    user.choose("Problem", "surface")
    user.sees("Wire frame")
    user.sees("SHADE-ILS, published")
    user.sees("The paper says that GDD helps most on f12")
    expect(user.page.get_by_role("cell", name="CBCCO").first).to_be_visible()
