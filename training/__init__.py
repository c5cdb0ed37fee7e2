"""Trains the networks behind `restore`. docs/training.md has the method."""
