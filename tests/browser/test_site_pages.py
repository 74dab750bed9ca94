import pytest
from playwright.sync_api import expect

from summary_anova import limits

from .steps import accessibility_faults, overflows


@pytest.mark.parametrize("path", ["/methods", "/choose", "/check", "/nowhere"])
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_other_pages_are_accessible_at_360_px(open_page, path, scheme):
    page = open_page(path, color_scheme=scheme, viewport={"width": 360, "height": 740})
    assert accessibility_faults(page) == []
    assert not overflows(page)


def test_a_file_that_is_too_large_is_refused_before_it_is_sent(open_page, tmp_path):
    (tmp_path / "large.csv").write_bytes(bytes(limits.REQUEST_BYTES + 1))
    page = open_page()
    page.get_by_label("Or a file").set_input_files(tmp_path / "large.csv")
    expect(page.locator("#file")).to_have_js_property("validationMessage", "Choose a file of at most 20 MB.")
