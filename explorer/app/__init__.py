"""What the pages share: the shell, the store, the sidebar and the workers."""
