"""The CDCL solver, one technique a file. It knows nothing of the language."""
