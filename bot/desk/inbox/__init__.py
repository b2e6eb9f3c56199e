"""Mail that no case took: what of it needs a look, how the team hears of it, and what a person does with it."""
