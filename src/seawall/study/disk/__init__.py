"""Files that change together or not at all, whatever they hold."""
