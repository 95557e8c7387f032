"""What `panel serve explorer` runs for each visitor."""

from explorer.app.shell import Shell

Shell().page.servable()
