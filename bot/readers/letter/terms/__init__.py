"""The terms of an event: ratios, net asset values, prices and decimals."""
