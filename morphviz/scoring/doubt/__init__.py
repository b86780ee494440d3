"""The chance that a frame of any contour is wrong, with no reference.

`evidence` is what a recording says about its pitch, whoever tracks it. `measures` compares a
contour with that, `model` turns the measures into chances, and `stretches` lists doubtful ones.
"""
