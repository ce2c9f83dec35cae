"""Slender members, by Morison's equation."""
