"""Relief: spares take the places of tired drones, so that a watch outlasts the batteries."""
