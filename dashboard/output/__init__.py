"""Results as sentences, tables, JSON and spreadsheet files.

Each page has a module of its own. Sentences are plain text, the same on the pages, in the terminal and in the report.
"""
