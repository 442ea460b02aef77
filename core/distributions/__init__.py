"""Life laws, count laws and the renewal function."""
