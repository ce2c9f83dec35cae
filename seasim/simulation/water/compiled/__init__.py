"""The waves and the current, as compiled code reads them."""
