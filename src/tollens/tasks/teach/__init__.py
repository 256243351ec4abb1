"""The textbook at work on a model: truth tables, normal forms, traces and races."""
