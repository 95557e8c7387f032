"""What `panel serve explorer` runs once."""

from explorer.app.warm_up import start_warming


def on_server_loaded(server_context: object) -> None:
    start_warming()
