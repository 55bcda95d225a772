"""From a retailer's sales to the arrays of the sales model, and from that model to a `market`."""
