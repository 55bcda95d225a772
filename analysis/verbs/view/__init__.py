"""The live market. Only `page` and `server` need the extra `view`."""
