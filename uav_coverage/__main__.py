"""`python -m uav_coverage` is `uav-coverage`."""

import sys

from uav_coverage.cli import main

sys.exit(main())
