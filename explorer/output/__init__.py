"""Results as files, for the command line and the app's downloads."""
