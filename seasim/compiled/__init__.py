"""How code is compiled, for every package that has a loop too slow for Python."""
