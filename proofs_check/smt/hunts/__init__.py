"""Z3 searches for counterexamples.

Each one that returns a model uses a context of its own, so that no find depends on earlier work.
"""
