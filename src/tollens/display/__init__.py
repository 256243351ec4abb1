"""Results as people read them.

Each kind of result has a module that gives its lines of text, which the commands print. `text.as_text` and
`notebook.as_html` take any result. Both stand on `wording` and `values`, and text on `columns` and `style`.
"""
