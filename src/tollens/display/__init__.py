"""Results as people read them.

Each kind of result has a module that describes it once, as a series of `blocks`; `results` picks the module.
`text` renders blocks for a terminal, and `html` for a notebook.
"""
