import gc
import weakref

from explorer.app.shell import Navigation, _frame


def test_nothing_global_keeps_a_visitors_page_alive():
    page = weakref.ref(_frame(Navigation(), dark=False))
    gc.collect()
    assert page() is None
