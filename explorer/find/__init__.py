"""The Find page: where noisy reads belong."""
