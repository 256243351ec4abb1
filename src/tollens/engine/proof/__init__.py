"""DRAT and LRAT proofs of what the engine derives."""
