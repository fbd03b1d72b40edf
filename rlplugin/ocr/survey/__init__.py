"""What a page shows beside its words: its kind, type size, borders, combs and marks of ink."""
