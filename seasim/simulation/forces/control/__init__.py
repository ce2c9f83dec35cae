"""Controllers: what they measure, their law, and their sampling."""
