"""The Lessons page, and the files that it shows."""
