"""Tables, sentences and figures that several designs use."""
