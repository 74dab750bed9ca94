"""An article's file to its tables and its sentences. From there on nothing knows the format."""
