"""What people touch: pages, charts, the command line and the report."""

from core import released

released.install()
