"""Laws that are written on the public interface: a plain class with `command(view)`."""
