"""Counts of complete structures, and telling families apart by them."""
