"""What all compiled code shares. It may call this package and its own file, and nothing else."""
