"""`hunt solver`: runs a user's function or program in another process, and judges its answers."""
