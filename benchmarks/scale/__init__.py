"""Benchmarks that need a large project. `python -m benchmarks` gives each its installation."""
