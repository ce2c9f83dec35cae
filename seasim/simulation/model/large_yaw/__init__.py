"""What the solver's terms gain when their axes follow the hull's heading."""
