"""A vessel with `large_yaw`, which the engines step in its own axes."""
