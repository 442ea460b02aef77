"""Charts of the Life limits page: assets' paths towards their limit, and the fleet's ageing."""
