"""What makes an answer trustworthy. Nothing here shares logic with the compiler or the engine."""
