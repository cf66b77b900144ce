"""The public functions. They alone hand the list of analyses to the packages below."""
