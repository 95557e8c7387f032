"""Links that a released version wrote must open whole."""

import csv

import pytest
from playwright.sync_api import expect

from tests.browser.driving import ROOT, expect_distance, expect_step

with (ROOT / "tests" / "samples" / "links-version1.tsv").open() as file:
    LINKS = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("sample", LINKS, ids=range(len(LINKS)))
def test_a_link_of_version_1(server, open_url, sample):
    page = open_url(server + sample["link"])
    expect_distance(page, sample["distance"])
    expect_step(page, sample["step"])
    expect(page.get_by_role("alert")).to_be_empty()
    chosen = set(page.locator("option:checked").all_text_contents())
    assert chosen >= set(filter(None, sample["shows"].split("|")))
    expect(page).to_have_url(server + sample["link"])
