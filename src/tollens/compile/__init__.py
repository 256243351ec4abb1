"""From the tree to gates: names, loops, integers, bit-vectors and global constraints."""
