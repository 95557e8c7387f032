import gc

import pytest
from hypothesis import HealthCheck, settings

# Seeded, and without deadlines: a first call may have to compile.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Collect garbage rarely: importing Numba and Panel makes many objects, all of which stay in use.
gc.set_threshold(50_000)

# Each test with one of these fixtures loads the app from a server, publishes the whole course, or
# starts a second browser.
_SLOW_FIXTURES = {"server", "small_server", "old_lessons", "apps", "port", "site", "firefox"}


def pytest_collection_modifyitems(items):
    for item in items:
        # A journey is slow only if it says so, so that the quick tests also open every page.
        is_journey = item.path.name == "test_journeys.py" and "firefox" not in item.fixturenames
        if _SLOW_FIXTURES.intersection(item.fixturenames) and not is_journey:
            item.add_marker(pytest.mark.slow)
    # The longest test goes first, or it would run alone at the end. The others keep their order:
    # tests/app calls `asyncio.run`, which fails once Playwright has started its own event loop.
    items.sort(key=lambda item: item.path.name != "test_bounds.py")


def pytest_collection_finish():
    gc.freeze()  # Later collections of garbage then skip the libraries' objects.
