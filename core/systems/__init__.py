"""A whole asset: the series system, its limit state and the error of λ."""
