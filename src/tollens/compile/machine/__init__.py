"""State machines: from their statements to a transition system."""
