"""Tables that people type or export from a spreadsheet."""
