"""What each column and sheet is for, on the evidence of its heading and its data."""
