"""The pictures of `draw`.

`board` and `chart` say what stands where, in no medium. `terminal` and `svg` render that, and `page` steps
through a solution in a browser.
"""
