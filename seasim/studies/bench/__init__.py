"""Measure the speed of the engines."""
