"""One drone's life: its phases, orders and faults, and the flying that every law shares."""
