"""What `panel serve explorer` runs for each visitor."""

from explorer.app.shell import Shell

# The app keeps its own address, and Panel's Location fails on a host in IPv6 form.
Shell().page.servable(location=False)
