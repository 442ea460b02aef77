"""The λ-method error page."""
