"""Text files and workbooks to sheets of cells."""
