"""The map that the live page and the report's replay both draw."""
