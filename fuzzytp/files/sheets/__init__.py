"""Problems in spreadsheets.

Reading goes from a file to sheets of cells (``delimited``, ``workbook``), to the tables in them
(``grid``, ``lists``, ``amounts``), to numbers (``runs``, ``marks``), to a problem (``transport``,
``routing``).
"""
