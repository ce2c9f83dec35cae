"""The methods of the papers, and the order search that they share."""
