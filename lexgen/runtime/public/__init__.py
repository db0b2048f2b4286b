"""The names that a generated module offers, and what stands right behind them."""
