"""Z3 searches for counterexamples. Each has a context of its own, so no run depends on another."""
