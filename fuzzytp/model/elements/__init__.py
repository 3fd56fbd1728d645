"""What a model is made of: objectives, and soft, fuzzy and chance constraints."""
