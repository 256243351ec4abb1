"""Parameters from files: tables, JSON, TOML, MiniZinc data and graphs."""
