"""Decode and split text, in an encoding and at a separator that are known."""
