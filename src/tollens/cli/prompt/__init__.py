"""The parts of `tollens repl`."""
