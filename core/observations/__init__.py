"""What the mathematics takes in: lives, histories and clocks."""
