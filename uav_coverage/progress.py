"""The progress bar of a flight, on standard error."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(duration: float) -> Any:
    """In a log, where nothing can be redrawn, it speaks only now and then."""
    return tqdm(
        total=duration or 1e-9,
        bar_format="flying {percentage:3.0f}%|{bar}| {n:.0f}/{total:.0f} s{postfix}",
        mininterval=0.2 if sys.stderr.isatty() else 10.0,
        miniters=0,
    )


def show_progress(bar: Any, time: float, objective: float | None = None) -> None:
    if objective is not None:
        bar.set_postfix_str(f"H {objective:.5g}", refresh=False)
    bar.update(min(time, bar.total) - bar.n)
