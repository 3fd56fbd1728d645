"""Problems in spreadsheets.

Reading goes from a file to sheets (``formats``), to the tables in them (``layouts``), to what each
is for (``roles``), to numbers (``cells``), to a problem (``transport``, ``routing``).
"""
