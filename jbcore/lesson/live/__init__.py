"""Pictures that follow the hand: the browser draws them, and tells the server only afterwards."""
