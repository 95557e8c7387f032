import re
from pathlib import Path

import pytest

import explorer
from explorer.bundle import BundleError, bundle


@pytest.fixture
def join(tmp_path):
    def join(**modules):
        for name, source in modules.items():
            (tmp_path / f"{name}.js").write_text(source)
        return bundle(str(tmp_path / "entry.js"))

    return join


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('import { frist } from "./other.js";', "./other.js does not export frist"),
        ('import { hidden } from "./other.js";', "does not export hidden"),
        ('import { first as one } from "./other.js";', "does not export as"),
        ('import * as other from "./other.js";', "cannot be joined: import *"),
        ("export let count = 0;", "cannot be joined: export let"),
        ("export const { a, b } = {};", "cannot be joined: export const {"),
        ('import { first } from "./entry.js";', "imports itself"),
    ],
)
def test_what_cannot_be_joined_is_an_error(join, entry, message):
    with pytest.raises(BundleError, match=re.escape(message)):
        join(entry=entry, other="export const first = 1;\nconst hidden = 2, more = 3;")


def test_a_declaration_exports_each_of_its_names(join):
    other = 'export const a = (x, y = 1) => [x, "], z = ;"], b = { c: 1 },\n  d = 4;\n'
    other += "const e = 5, f = 6;"
    assert "return { a, b, d };" in join(entry='import { b, d } from "./other.js";', other=other)


def test_each_stylesheet_closes_its_braces_since_offline_pages_join_them():
    sheets = list(Path(explorer.__file__).parent.rglob("*.css"))
    assert sheets
    for path in sheets:
        assert path.read_text("utf-8").count("{") == path.read_text("utf-8").count("}"), path.name
