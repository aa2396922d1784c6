"""Headless Chromium, and the built site served under a sub-path as a project site is."""

import os
import shutil

import pytest
from book_pages import BUILD
from local_server import served
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def site():
    with served(BUILD) as address:
        yield f"{address}html/"


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "install Chromium, or set CHROMIUM to the browser's path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, site):
    page, faults = browser.new_page(viewport={"width": 360, "height": 800}), []
    page.set_default_timeout(120_000)  # a long chapter, on a slow machine that is busy

    def refuse(route):
        faults.append(f"request outside the site: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(site), refuse)
    page.on("response", lambda reply: reply.status < 400 or faults.append(f"missing: {reply.url}"))
    page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    yield page
    page.close()
    assert not faults
