"""What exports say wrote them."""

NAME = "astar-explorer"


def version() -> str:
    from importlib import metadata  # slow to import, and seldom needed

    try:
        return metadata.version(NAME)
    except metadata.PackageNotFoundError:  # run from a checkout that is not installed
        return "unknown"
