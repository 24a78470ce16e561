"""JSON and XML, parsed within the limits on size and nesting."""

import io
import json
import re
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_NESTING, MOST_VALUES

TOO_DEEP = f"is nested deeper than the limit of {MOST_NESTING} levels"
MOST_PREFIXES = 100


def parse_json(text: str) -> Any:
    try:
        document = json.loads(text)
    except ValueError as error:
        raise ScenarioError(f"is not valid JSON: {error}") from None
    except RecursionError:
        raise ScenarioError(TOO_DEEP) from None
    level = [document]
    for _ in range(MOST_NESTING + 1):
        groups = (
            node.values() if isinstance(node, dict) else node
            for node in level
            if isinstance(node, dict | list)
        )
        level = [child for group in groups for child in group]
    if level:
        raise ScenarioError(TOO_DEEP)
    return document


def parse_xml(text: str) -> Element:
    """Return the tree, with every tag and attribute in lower case and without its namespace."""
    body = re.sub(r"<\?xml[^<>]*>", "", text, count=1, flags=re.I)  # it is decoded already
    try:
        try:
            return _tree(body)
        except ParseError as error:
            if "unbound prefix" not in str(error):
                raise
        # Google Earth reads, and some programs write, prefixes that are never declared.
        prefixes = dict.fromkeys(re.findall(r"[<\s]([A-Za-z]\w{0,30}):[A-Za-z]", body))
        unbound = [name for name in prefixes if name not in ("xml", "xmlns")][:MOST_PREFIXES]
        declared = " ".join(f'xmlns:{name}="{name}"' for name in unbound)
        return _tree(f"<all {declared}>{body}</all>")[0]
    except DefusedXmlException:
        raise ScenarioError("declares XML entities, which are not allowed") from None
    except (ParseError, UnicodeError) as error:
        raise ScenarioError(f"is not well-formed XML: {error}") from None


def _tree(body: str) -> Element:
    def plain(name: str) -> str:
        return name.rpartition("}")[2].lower()

    root, depth = Element(""), 0
    for count, (event, element) in enumerate(iterparse(io.StringIO(body), ("start", "end"))):
        depth += 1 if event == "start" else -1
        if depth > MOST_NESTING:
            raise ScenarioError(TOO_DEEP)
        if count > MOST_VALUES:
            raise ScenarioError(f"has more than the limit of {MOST_VALUES // 2:,} elements")
        if event == "end":
            element.tag, root = plain(element.tag), element
            element.attrib = {plain(name): value for name, value in element.items()}
    return root
