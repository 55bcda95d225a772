"""What a seller asks when it sets prices and places orders."""
