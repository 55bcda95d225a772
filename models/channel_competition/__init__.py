"""Price competition between a store and an e-tailer for customers who must try the product."""
