"""From the paper's claims to the views that show them."""

from playwright.sync_api import expect

from gdd.studies import paper


def test_each_kind_of_claim_leads_to_its_evidence(user, data_folder):
    list(paper.fill_rows())

    def follow(words, tab):
        user.page.locator(".claims li").filter(has_text=words).get_by_role("link").click()
        expect(user.page.get_by_role("tab", name=tab)).to_have_attribute("aria-selected", "true")
        user.settle()

    user.open("Paper_results")
    expect(user.page.locator(".claims li").first).to_be_in_viewport()
    follow("raises the overlap", "Table II:")
    user.sees("overstate what Rule 2 buys")
    expect(user.page.get_by_role("row", name="f7")).to_be_in_viewport(timeout=20_000)
    follow("than with DG2", "Stored studies")
    user.visit("Paper results")
    follow("tolerates faults", "Noise")
    user.sees("Nearest the ideal")
    user.sees("Maximal cliques")
