"""The Z3 layer. Every model is rechecked by `reference`; `unknown` is never an answer."""
