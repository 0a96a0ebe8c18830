"""Join pairs of spellings into groups."""

from collections.abc import Iterable


def connected(links: Iterable[Iterable[str]]) -> list[list[str]]:
    """Return the transitive closure of `links`, without groups of one.

    Groups and their members come in order of first appearance.
    """
    parent: dict[str, str] = {}

    def root(item: str) -> str:
        while parent.setdefault(item, item) != item:
            item = parent[item]
        return item

    for link in links:
        roots = [root(item) for item in link]
        for other in roots:
            parent[other] = roots[0]
    groups: dict[str, list[str]] = {}
    for item in parent:
        groups.setdefault(root(item), []).append(item)
    return [group for group in groups.values() if len(group) > 1]
