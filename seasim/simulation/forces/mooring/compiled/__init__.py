"""The compiled code of the lines. A change to any file here renews the cache."""
