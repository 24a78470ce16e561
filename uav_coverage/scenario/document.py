"""From a scenario's text to plain Python data."""

import re
from typing import Any, ClassVar

import yaml

from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_NESTING, MOST_VALUES

_Base: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_MERGE = "tag:yaml.org,2002:merge"


class _Loader(_Base):  # type: ignore[misc]
    """Leaves every scalar as text, for the schema to read as a number where it wants one.

    YAML's own rules would make text of 1e3, 8 of 010, and false of a drone called "no".
    """

    yaml_implicit_resolvers: ClassVar[dict[str, Any]] = {}

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if isinstance(key, yaml.ScalarNode) and key.tag != _MERGE:
                if key.value in seen:
                    cause = f"is repeated on line {key.start_mark.line + 1}; which one is meant?"
                    raise ScenarioError(cause, key.value)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver("tag:yaml.org,2002:null", re.compile(r"^(~|null|)$"), ["~", "n", ""])
_Loader.add_implicit_resolver(_MERGE, re.compile(r"^<<$"), ["<"])


def parse_document(text: str) -> Any:
    try:
        _check_size(text)
        document = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        tabbed = "\t" in "".join(text.split("\n")[line : line + 1])
        cause = "YAML is indented with spaces, not tabs" if tabbed else error.problem
        raise ScenarioError(f"is not valid YAML at line {line + 1}: {cause}") from None
    except ScenarioError:
        raise
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:  # from a !!tag
        raise ScenarioError(f"is not valid YAML: {' '.join(str(error).split())[:200]}") from None
    if document is None:
        raise ScenarioError("is empty")
    return document


def _check_size(text: str) -> None:
    """Count the values that the aliases would expand to, without expanding them."""
    sizes: dict[str | None, int] = {}
    open_: list[tuple[str | None, int]] = []
    count = 0
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in open_):
                raise ScenarioError(f"the alias *{event.anchor} contains itself")
            count += sizes.get(event.anchor, 1)
        elif isinstance(event, yaml.CollectionStartEvent):
            open_.append((event.anchor, count))
            count += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = open_.pop()
            sizes[anchor] = count - before
        else:
            count += 1
        if len(open_) > MOST_NESTING:
            raise ScenarioError(f"is nested deeper than the limit of {MOST_NESTING} levels")
        if count > MOST_VALUES:
            raise ScenarioError(
                f"has more than the limit of {MOST_VALUES:,} values, counting each alias in full"
            )
