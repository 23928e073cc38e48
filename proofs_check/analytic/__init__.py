"""The sympy and Hypothesis layer."""
