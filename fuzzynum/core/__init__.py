"""What every fuzzy number is: its cuts, its operators and the interval rules behind them."""
