"""From a path or an address to bytes, and from bytes of any format to a grid of cells."""
