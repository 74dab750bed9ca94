import pytest
from playwright.sync_api import expect

from ..support import ROSNER_VERDICT
from .steps import accessibility_faults, overflows, press, submit


@pytest.mark.parametrize("javascript", [True, False])
def test_fill_meet_an_error_mend_it_and_read_the_result(open_page, javascript):
    page = open_page(java_script_enabled=javascript)
    submit(page, "Clear")
    press(page, "Add rows")
    for row, cells in {1: ("63", "55,1", "10,93"), 4: ("17", "47,59", "-7,08"), 12: ("15", "49,4", "10,2")}.items():
        for column, text in zip(("N", "Mean", "SD"), cells, strict=True):
            page.get_by_label(f"Group {row}, {column}", exact=True).fill(text)
    submit(page)

    wrong = page.get_by_label("Group 4, SD", exact=True)
    expect(wrong).to_have_attribute("aria-invalid", "true")
    expect(wrong).to_have_value("-7,08")
    expect(page.locator("#sd4-error")).to_contain_text("cannot be negative")
    wrong.fill("7,08")
    with page.expect_navigation():
        wrong.press("Enter")

    expect(page.locator(".verdict")).to_be_in_viewport()
    expect(page.locator(".verdict")).to_contain_text(ROSNER_VERDICT)
    submit(page, "Show six digits")
    for shown in ("4.60609", "0.0124031", "3.91791", "43.9498 to 51.2302"):
        expect(page.get_by_role("cell", name=shown).first).to_be_visible()
    expect(open_page(page.url).get_by_role("cell", name="4.60609")).to_be_visible()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_form_result_and_errors_are_accessible_at_360_px(open_page, scheme):
    page = open_page(color_scheme=scheme, viewport={"width": 360, "height": 740})
    for sd in ("1", "oops"):
        assert accessibility_faults(page) == []
        page.get_by_label("Group 2, SD", exact=True).fill(sd)
        submit(page)
        assert not overflows(page)
    assert accessibility_faults(page) == []


def test_an_edit_marks_the_result_as_out_of_date(open_page):
    page = open_page()
    submit(page)
    page.get_by_label("Group 1, N", exact=True).fill("64")
    expect(page.get_by_text("The input has changed")).to_be_visible()


def test_an_example_from_the_menu_shows_its_figure_and_copies_its_sentence(open_page):
    page = open_page(permissions=["clipboard-read"])
    page.get_by_text("Examples", exact=True).click()
    page.get_by_role("link", name="Lead concentration by year").click()
    page.wait_for_load_state()
    assert page.locator("figure img").first.evaluate("image => image.naturalWidth") > 0
    press(page, "Copy the sentence")
    assert "F(4, 308) = 5.74, p < .001" in page.evaluate("navigator.clipboard.readText()")


def test_at_360_px_f_p_and_the_intervals_need_no_scrolling(open_page):
    page = open_page(viewport={"width": 360, "height": 740})
    submit(page)
    tables = page.locator("#result .scroll").filter(visible=True)
    expect(tables.first).to_contain_text("Between groups")
    assert (
        tables.evaluate_all("all => all.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.ariaLabel)")
        == []
    )


@pytest.mark.parametrize(("width", "way_in"), [(1280, "#table"), (360, ".to-box a")])
def test_pasting_is_offered_on_the_first_screen_and_does_not_stand_before_calculate(open_page, width, way_in):
    page = open_page(viewport={"width": width, "height": 740})
    expect(page.locator(way_in)).to_be_in_viewport()
    box, button = (page.locator(it).first.bounding_box() for it in ("#table", "button:text-is('Calculate'):visible"))
    assert box["x"] > button["x"] + button["width"] or box["y"] > button["y"]
