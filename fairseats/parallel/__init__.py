"""Many independent tasks: run here or on Dask (`runner`), and kept as they finish (`results`)."""
