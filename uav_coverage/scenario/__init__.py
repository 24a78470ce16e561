"""Everything that users write, checked once, here. Code further in trusts its types."""
