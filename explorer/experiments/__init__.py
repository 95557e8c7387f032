"""The Experiments page. All but `page` and `view` serve `sweep` too, and need no Panel."""
