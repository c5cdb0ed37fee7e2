"""Trains the networks behind `restore`. docs/contributors/training.md has the method."""
