"""A model's compartments and flows as a picture."""
