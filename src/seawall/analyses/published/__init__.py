"""The key `published`: values from elsewhere, to show ours beside."""
