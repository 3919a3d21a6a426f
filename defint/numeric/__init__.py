"""Numbers: certified balls, quadrature, and the checks that are built on them."""
