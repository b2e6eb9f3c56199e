"""A claim in its sender's own words.

`passage` runs the lines together and finds the concepts in them, `shapes` finds every value by its shape, and
`roles` weighs each for the fields that it may fill. `event`, `side` and `parties` propose what has no shape.
"""
