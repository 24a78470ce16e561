"""The live page, as the browser gets it."""
