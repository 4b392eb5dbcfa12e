"""The benchmarks of the whole server. docs/performance.md describes the method."""
