"""Which table each sheet is, and which column plays which role."""
