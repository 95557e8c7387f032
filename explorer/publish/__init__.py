"""The course as a static site, which needs neither Python nor a server."""
