"""What an element is, and the table through which the engines call them."""
