"""Each solver's files. Its conventions are converted in its reader and nowhere else."""
