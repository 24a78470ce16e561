"""The live map: what it shows, its server and its page. A node in `ros` feeds it."""
