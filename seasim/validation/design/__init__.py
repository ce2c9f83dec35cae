"""Design values from the cases of a sweep. `Sweep` has a method for each."""
