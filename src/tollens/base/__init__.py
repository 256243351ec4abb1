"""What every layer needs: errors with positions, limits, and careful file access."""
