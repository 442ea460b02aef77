"""Components from free text, by rules that the user can read and edit.

A text is cut into `words` and put to the `rules` by `matching`. A `proposal` starts from the shipped `glossary`.
"""

from data.reading.components.column import components_from_text, shared_rules, suggest_text_column

__all__ = ["components_from_text", "shared_rules", "suggest_text_column"]
