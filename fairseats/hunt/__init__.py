"""Hunts for counterexamples. Searches only propose: `evidence` rechecks each find by definition."""
