"""Small tools that know nothing of problems: containers, wording and safe output."""
