"""What all pages share: the header and sidebar, each visitor's state, and the workers."""
