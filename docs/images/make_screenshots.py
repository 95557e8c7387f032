"""Take the screenshots of the docs: `python -m docs.images.make_screenshots`, in the checkout."""

import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.driving import find_chromium, free_port, serving

# The file, the address, and what shows that the page is ready.
SHOTS = [
    ("explore", "example=pruning&step=84", "canvas[data-step]"),
    ("hands-on", "example=pruning&cell=0,0&tool=prune&pruned=18,18_27,28", "canvas[data-step]"),
    ("compare", "page=compare&preset=figure3", "canvas[data-step]"),
    ("lesson", "page=lessons&lesson=design-a-heuristic&scene=2&step=61", "canvas[data-step]"),
    ("find", "page=find", "text=Open in Explore"),
]

port = free_port()
command = [Path(sys.executable).with_name("astar-explorer"), "--no-show", "--port", str(port)]
with serving(command, port) as url, sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=find_chromium())
    for name, query, ready in SHOTS:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{url}?{query}")
        page.locator(ready).first.wait_for(timeout=120_000)
        page.wait_for_timeout(3000)
        path = Path(__file__).with_name(f"{name}.png")
        page.screenshot(path=path)
        Image.open(path).save(path, optimize=True)
        page.close()
