"""The shapes that a number can have, and the arithmetic that keeps them."""
