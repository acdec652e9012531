"""Guidelines: their register, their text, reading them from files and printing them."""
