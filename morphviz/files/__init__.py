"""Reading and writing: sound, references, labels, exports and workspaces."""
