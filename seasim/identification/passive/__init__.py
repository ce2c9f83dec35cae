"""Our own method: oscillators that are passive by their form."""
