"""Searches that propose a blocker or a proof tree. The checker in `reference` decides."""
