"""The decorators that compile functions with Numba, and the cache of what they compiled.

A kernel never allocates memory. Python owns every array, and a kernel returns to Python after a
limited amount of work, or when an array is full. Progress reports, cancelling and Ctrl-C can
therefore be handled in plain Python. Numba can also leave out reference counting, which would
otherwise take most of the time of small functions that are passed tuples of arrays.
"""

import hashlib
import inspect
import re
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SHARED = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_CHOOSING_CACHE = threading.Lock()
_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from (engine[\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def inner(function: _Function) -> _Function:
    """Compile a function that only other compiled functions call. It is inlined into them."""
    options = _SHARED | {"no_cpython_wrapper": True, "forceinline": True}
    return cast(_Function, numba.njit(**options)(function))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    # Numba's cache detects a change in the function's own file, but not in the files of what it
    # calls. So the cache folder is named after a hash of all those files.
    version = _fingerprint(Path(inspect.getfile(function)))
    if numba.config.BOUNDSCHECK:
        version += "-checked"
    with _CHOOSING_CACHE:
        chosen = numba.config.CACHE_DIR
        # The folder is chosen here, since Numba's own fallback would lack the hash in its name.
        homes = chosen or user_cache_path("astar-explorer"), _ROOT / "engine" / "__pycache__"
        folder = next(filter(_is_writable, (Path(home, version) for home in homes)), None)
        if folder is None:
            return cast(_Function, numba.njit(**_SHARED)(function))
        numba.config.CACHE_DIR = str(folder)
        try:
            return cast(_Function, numba.njit(cache=True, **_SHARED)(function))
        finally:
            numba.config.CACHE_DIR = chosen


def inner_or_python(function: _Function) -> _Function:
    """Like `inner`, except that Python can call the function too, and then it is not compiled."""
    return cast(_Function, register_jitable(_nrt=False, forceinline=True)(function))


@cache
def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@cache
def _fingerprint(path: Path) -> str:
    """Hash a source file and every engine module that it imports, however indirectly."""
    sources: dict[Path, str] = {}
    pending = [path]
    while pending:
        path = pending.pop()
        if path in sources or not path.is_file():
            continue
        sources[path] = path.read_text(encoding="utf-8")
        for module, names in _IMPORT.findall(sources[path]):
            base = _ROOT.joinpath(*module.split("."))
            submodules = [base / f"{name}.py" for name in re.findall(r"\w+", names)]
            pending += submodules
            # `from engine import _geometry` uses nothing of engine/__init__.py. Following that
            # file would make a kernel depend on the whole engine.
            if not submodules or not all(each.is_file() for each in submodules):
                pending += [base.with_suffix(".py"), base / "__init__.py"]
    return hashlib.sha256("\0".join(sorted(sources.values())).encode()).hexdigest()[:16]
