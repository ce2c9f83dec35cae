"""What the compiled code of the engines and the forces shares."""
