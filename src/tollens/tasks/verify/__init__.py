"""Whether a state machine can come to a state: shortest traces, and proofs for all time."""
