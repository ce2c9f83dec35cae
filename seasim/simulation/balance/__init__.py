"""Each force on the bodies over some rows of a run, with its power and the acceleration."""
