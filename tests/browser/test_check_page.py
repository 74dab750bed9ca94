import pytest
from playwright.sync_api import expect

from ..readers.articles import as_pdf
from ..readers.papers import TRIAL
from .steps import accessibility_faults, copy_and_paste, overflows, submit


@pytest.mark.parametrize("width", [1100, 360])
def test_from_a_paste_to_a_rows_full_result(open_page, width):
    page = open_page(viewport={"width": width, "height": 800})
    page.get_by_role("link", name="Check a table").click()
    with page.expect_navigation():
        copy_and_paste(page, TRIAL, "Table")
    expect(page.locator(".verdict")).to_contain_text("Of 2 outcomes, 2 fit")
    assert not overflows(page)
    assert accessibility_faults(page) == []
    page.get_by_role("link", name="Tapping score").click()
    expect(page.locator(".verdict")).to_contain_text("F(2, 92) = 4.61")
    expect(page.locator(".verdict")).to_contain_text("The reported p, 0.012, fits the table")


@pytest.mark.parametrize("width", [1300, 360])
def test_an_article_is_corrected_without_its_file(open_page, width):
    page = open_page(viewport={"width": width, "height": 800})
    page.get_by_role("link", name="Check a table").click()
    page.set_input_files("#file", {"name": "paper.pdf", "mimeType": "application/pdf", "buffer": as_pdf()})
    submit(page, "Check")
    expect(page.locator(".verdict")).to_contain_text("1 does not fit the stated test")
    assert page.locator(".picture img").evaluate("it => it.naturalWidth") > 300
    assert not overflows(page)
    assert accessibility_faults(page) == []
    submit(page, "Correct the reading : Table 1")
    page.get_by_text("How your table was read").click()
    page.get_by_text("More corrections").click()
    page.get_by_label("Something else").check()
    submit(page, "Back to the whole article")
    expect(page.locator(".verdict")).to_contain_text("1 is not what a plain test gives")
