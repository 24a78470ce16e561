"""Metrics, pictures and output files."""
