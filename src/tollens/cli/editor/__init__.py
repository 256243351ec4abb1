"""The language server. It only translates: the answers come from tasks/editing/."""
