"""Operators' files and the store, to a `Fleet`; a `Fleet` to histories."""

from core import released

released.install()
