"""The front end and the endings: ready-made stages with their parameters, panels and causes."""
