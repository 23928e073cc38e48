"""fairseats."""
