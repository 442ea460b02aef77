"""From observations to a life law."""
