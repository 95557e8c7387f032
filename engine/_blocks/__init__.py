"""Blocks of bit-vectors on SIMD lanes, for `astarpa2` and `band`. See docs/astarpa2.md."""
