"""The laws. A law says where it wants to go, and the agent does the rest."""
