"""The two check layers, and the claims of the paper that they audit."""
