from axe_playwright_python.sync_playwright import Axe

from ..readers.papers import as_html

RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def submit(page, name="Calculate"):
    with page.expect_navigation():
        press(page, name)


def accessibility_faults(page):
    page.evaluate("document.querySelectorAll('details').forEach((part) => (part.open = true))")
    page.evaluate(Axe().axe_script)
    options = {"runOnly": RULES, "resultTypes": ["violations"]}
    found = page.evaluate("options => axe.run(options).then((all) => all.violations)", options)
    return [(fault["id"], fault["nodes"][0]["html"]) for fault in found]


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


def copy_and_paste(page, table, target):
    source = page.context.new_page()
    source.set_content(as_html(**table))
    source.keyboard.press("ControlOrMeta+A")
    source.keyboard.press("ControlOrMeta+C")
    page.bring_to_front()
    page.get_by_label(target, exact=True).focus()
    page.keyboard.press("ControlOrMeta+V")


def go_by_menu(page, name):
    link = page.get_by_role("navigation").get_by_role("link", name=name, exact=True, include_hidden=True)
    for menu in link.locator("xpath=ancestor::details/summary").all():
        menu.click()
    link.click()
