"""The maps: every value of a parameter upwards, and the error at each value at their side."""
