"""Solutions as text, pages, workbooks and pictures."""
