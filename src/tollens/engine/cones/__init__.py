"""A light solver for very many small questions about one circuit, such as PDR asks."""
