import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import engine
from engine import _kernel


@pytest.mark.slow
@pytest.mark.parametrize("cache", ["cache", "a-file/cannot-be-written"])
def test_a_cached_kernel_is_dropped_when_what_it_calls_changes(tmp_path, cache):
    (tmp_path / "a-file").touch()
    copy = shutil.copytree(Path(engine.__file__).parent, tmp_path / "engine")
    callee = "from engine._kernel import inner\n@inner\ndef value():\n    return {}\n"
    (copy / "_caller.py").write_text(
        "from engine._callee import value\nfrom engine._kernel import kernel\n"
        "@kernel\ndef answer():\n    return value()\n"
    )
    code = "from engine._caller import answer; print(answer(), len(answer.stats.cache_hits))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / cache)}

    def run(value):
        (copy / "_callee.py").write_text(callee.format(value))
        command = [sys.executable, "-B", "-c", code]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert [run(1), run(1), run(2)] == [["1", "0"], ["1", "1"], ["2", "0"]]


def test_importing_a_submodule_ties_a_kernel_to_it_but_not_to_its_package(tmp_path, monkeypatch):
    monkeypatch.setattr(_kernel, "_ROOT", tmp_path)
    (package := tmp_path / "engine").mkdir()

    def fingerprint(imported, init, callee):
        (package / "caller.py").write_text(f"from engine import {imported}")
        (package / "__init__.py").write_text(f"value = {init}")
        (package / "callee.py").write_text(f"value = {callee}")
        return _kernel._fingerprint.__wrapped__(package / "caller.py")

    assert fingerprint("callee", 1, 1) == fingerprint("callee", 2, 1) != fingerprint("callee", 1, 2)
    assert fingerprint("value", 1, 1) != fingerprint("value", 2, 1)


def test_the_engine_imports_nothing_of_the_app():
    code = (
        "import pkgutil, sys, engine\n"
        "assert 'numba' not in sys.modules\n"
        "for module in pkgutil.walk_packages(engine.__path__, 'engine.'): __import__(module.name)\n"
        "print(*{name.partition('.')[0] for name in sys.modules})"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numba" in loaded
    assert not loaded & {"explorer", "panel", "bokeh", "param"}
