"""How often the rules that interpret a log get it right."""
