"""What a model means, and where that is unlikely to be what its author meant."""
