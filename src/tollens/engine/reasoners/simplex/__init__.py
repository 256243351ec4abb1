"""A dual simplex that advises the linear reasoner. Its floats are never trusted."""
