import pkgutil
import re
from pathlib import Path


def test_every_function_named_in_the_map_of_the_papers_exists():
    names = re.findall(r"`([a-z_]+\.[\w.]+)`", (Path(__file__).parents[1] / "docs/papers.md").read_text())
    assert len(names) > 20
    assert all(pkgutil.resolve_name(f"core.{name}") for name in names)
