"""What makes a table a network: hubs, limits on routes, charges and constraints of one's own."""
