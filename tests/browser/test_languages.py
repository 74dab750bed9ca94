import pytest
from playwright.sync_api import expect

from summary_anova import language

from ..languages import tour
from .steps import accessibility_faults, overflows, submit

PHONE = {"width": 360, "height": 740}


def switch_to(page, name):
    page.locator(".language summary").click()
    submit(page, name)


def test_the_switch_keeps_what_was_typed_without_javascript(open_page):
    page = open_page(java_script_enabled=False)
    page.locator("[name=name1]").fill("Mine")
    switch_to(page, "Français")
    expect(page.locator("[name=name1]")).to_have_value("Mine")
    with page.expect_navigation():
        page.locator("[name=name1]").press("Enter")
    expect(page.locator(".verdict")).to_contain_text("F(2; 92) = 4,61")
    assert "lang=fr" in page.url
    switch_to(page, "English")
    expect(page.locator(".verdict")).to_contain_text("F(2, 92) = 4.61")


@pytest.mark.parametrize("code", language.codes()[1:])
def test_each_language_fits_360_px(open_page, code):
    page = open_page(f"/?lang={code}", viewport=PHONE)
    with page.expect_navigation():
        page.locator("button.primary").first.click()
    assert accessibility_faults(page) == []
    assert not overflows(page)
    page.goto(f"/check?lang={code}")
    page.locator("textarea[name=table]").fill(tour.PAPER)
    with page.expect_navigation():
        page.locator("button.primary").first.click()
    assert not overflows(page)
    for path in ("two-way", "paired-t", "latin-square", "precision", "factorial", "choose", "methods"):
        page.goto(f"/{path}?lang={code}")
        page.evaluate("document.querySelectorAll('main details').forEach((part) => (part.open = true))")
        assert not overflows(page), path
