"""The rules that a formula is held to, and the search for a proof or a witness."""
