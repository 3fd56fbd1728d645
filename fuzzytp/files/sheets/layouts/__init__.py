"""Where the tables lie in a sheet. A layout finds values and quantities, and judges neither."""
