"""Scores the built program against a known truth."""
