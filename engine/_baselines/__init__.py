"""The classic exact aligners that A* is compared with. docs/baselines.md describes them."""
