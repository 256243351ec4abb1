"""The tree as steps that run once for each binding: names are resolved once, and loops run compiled."""
