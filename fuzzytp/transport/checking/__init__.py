"""The check that stands between every transport solver and the user."""
