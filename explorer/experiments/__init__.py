"""Measuring many searches: the runs, their file, and the experiments made of them."""
