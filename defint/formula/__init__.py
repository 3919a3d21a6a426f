"""From the text that a person writes to a formula, without ever running it."""
