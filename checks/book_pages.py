"""The book's pages, each by its path below `chapters` without a suffix."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
BUILD = ROOT / "_build"
PAGES = {
    path.relative_to(ROOT / "chapters").with_suffix("").as_posix(): path.read_text("utf-8")
    for path in sorted([*ROOT.glob("chapters/*.md"), *ROOT.glob("chapters/equations/*.md")])
}
NOTEBOOKS = [name for name, source in PAGES.items() if "\nkernelspec:" in source]


def open_page(page, site, address):
    page.goto(f"{site}chapters/{address}")
    page.wait_for_selector("html[data-fitted]")
