"""The general table entry: integrals of one or two functions whose Mellin transforms are gamma quotients."""
