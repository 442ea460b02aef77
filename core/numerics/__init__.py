"""Array helpers, root finding and maximisation."""
