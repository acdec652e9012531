"""A generated county beside one a tenth its size: `python -m benchmarks.county`."""
