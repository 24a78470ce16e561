"""The page as one document, so that nothing is fetched without the token."""

import base64
import hashlib

from uav_coverage.report.map import assets

PACKAGE = "uav_coverage.web.page"
SCRIPTS = ("link", "orders", "roster", "charts", "checks", "spots", "main")


def document() -> tuple[str, str]:
    """Return the HTML, and the policy that lets only its own script and style run."""
    script = assets.script() + assets.read(PACKAGE, *(f"{name}.js" for name in SCRIPTS))
    style = assets.style() + assets.read(PACKAGE, "page.css")
    page = assets.read(PACKAGE, "page.html")
    page = page.replace("<style>", f"<style>{style}").replace("<script>", f"<script>{script}")
    policy = (
        f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; "
        "img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    )
    return page, policy


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
