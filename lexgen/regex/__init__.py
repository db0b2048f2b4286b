"""Character sets, the normalised expression tree, and the alphabet's classes."""
