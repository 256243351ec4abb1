"""Counting the solutions of a CNF, as the task and the workers of a cluster both do."""
