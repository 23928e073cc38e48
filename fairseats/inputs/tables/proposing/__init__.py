"""All guessing about tables. `proposal.py` has the steps in order."""
