"""Read, validate, match and check rule files."""
