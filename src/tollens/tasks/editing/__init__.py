"""What an editor asks about a model while it is being written. Nothing here knows the protocol."""
