"""The Find page, which shows where noisy reads belong in a reference."""
