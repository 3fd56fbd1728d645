"""Numbers as text, JSON, plots and notebook output."""
