"""The pressure of the undisturbed water on a mesh."""
