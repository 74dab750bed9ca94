import pytest
from playwright.sync_api import expect

from ..readers.papers import TRIAL
from .steps import accessibility_faults, copy_and_paste, overflows


@pytest.mark.parametrize("width", [1100, 360])
def test_from_a_paste_to_a_rows_full_result(open_page, width):
    page = open_page(viewport={"width": width, "height": 800})
    page.get_by_role("link", name="Check a table").click()
    with page.expect_navigation():
        copy_and_paste(page, TRIAL, "Table")
    expect(page.locator(".verdict")).to_contain_text("Of 2 outcomes, 2 fit")
    assert not overflows(page)
    assert accessibility_faults(page) == []
    page.locator(".badge summary").last.click()
    page.locator(".badge[open]").get_by_role("link", name="Full result").click(timeout=5000)
    expect(page.locator(".verdict")).to_contain_text("F(2, 92) = 4.61")
    expect(page.locator(".verdict")).to_contain_text("The reported p, 0.012, fits the table")
