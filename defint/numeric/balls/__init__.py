"""Every function in ball arithmetic. A result holds the true value; it is not finite if nothing is known."""
