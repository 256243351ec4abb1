"""Gauss-Jordan elimination modulo 2, under the current assignment."""
