"""Opening, saving and exporting, with the questions that they ask."""
