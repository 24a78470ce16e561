"""Safe flight for any vehicle under any law: limits, airspace, the filter and the route."""
