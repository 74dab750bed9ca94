import pytest
from playwright.sync_api import expect

from ..readers.papers import TRIAL
from .steps import accessibility_faults, copy_and_paste, overflows, submit

# Nothing in the last column's name or N gives it away as no group, and one N is lacking.
TABLE = TRIAL | {
    "head": [
        [("Characteristic", 2, 1), ("Exposure group", 1, 4)],
        ["Control (n = 63)", "Exposed (n = 17)", "Former", "Reference (n = 400)"],
    ],
    "body": [[*row[:-1], row[1]] for row in TRIAL["body"]],
}


@pytest.mark.parametrize("width", [1100, 360])
def test_a_copied_table_is_corrected_and_gives_the_right_f(open_page, width):
    page = open_page(viewport={"width": width, "height": 800})
    with page.expect_navigation():
        copy_and_paste(page, TABLE, "Group 1, N")
    expect(page.get_by_role("cell", name="Exposure group")).to_have_attribute("colspan", "4")
    assert not overflows(page)
    assert accessibility_faults(page) == []
    page.get_by_label("Role of column 5").select_option("ignored")
    page.get_by_label("N of column 4").fill("15")
    submit(page, "Tapping score")
    expect(page.locator(".verdict")).to_contain_text("F(2, 92) = 4.61")
    page.get_by_text("All 2 outcomes of this table").click()
    submit(page, "Age, years")
    expect(page.get_by_label("Group 3, Mean", exact=True)).to_have_value("9.9")


def test_a_bare_grid_is_marked_up_without_javascript(open_page):
    page = open_page(java_script_enabled=False)
    page.get_by_label("Table", exact=True).fill("w;x;y;z\nA;63;55.1;10.93\nB;17;47.59;7.08\nC;15;49.4;10.2")
    submit(page, "Read the table")
    submit(page, "Read as summaries")
    for column, role in ((2, "n"), (3, "means"), (4, "sd")):
        page.get_by_label(f"Role of column {column}").select_option(role)
    submit(page, "Continue")
    expect(page.locator(".verdict")).to_contain_text("F(2, 92) = 4.61")
