"""The key `charts`: what the study asks to be drawn."""
