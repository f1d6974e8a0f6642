"""The compiled inner loops of null runs, power runs and the far tail."""
