"""Trains the network that meters a picture for `light`. docs/contributors/light.md has the method."""
