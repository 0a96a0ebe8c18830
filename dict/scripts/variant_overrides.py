"""Parse variant-overrides.txt, whose header describes the format."""

from dataclasses import dataclass, field


class OverrideError(Exception):
    """An override is malformed, or the tables cannot obey it."""


@dataclass
class Overrides:
    """The exceptions of each kind, in the file's order."""

    apart: list[list[str]] = field(default_factory=list)
    """Each rule is several sides, and each side a string of characters."""
    joined: list[str] = field(default_factory=list)
    forms: list[str] = field(default_factory=list)
    words: list[list[str]] = field(default_factory=list)
    refused_words: list[list[str]] = field(default_factory=list)


def parse(text: str) -> Overrides:
    """Parse lines of `kind entry entry ... # reason`."""
    overrides = Overrides()
    for number, line in enumerate(text.splitlines(), start=1):
        rule, _, reason = line.partition("#")
        if not rule.strip():
            continue
        kind, *entries = rule.split()
        try:
            if not entries or not reason.strip():
                raise OverrideError("expected `kind entry ... # reason`")
            for entry in entries:
                _add(overrides, kind, entry)
        except OverrideError as error:
            raise OverrideError(f"line {number}: {error}") from None
    return overrides


def _add(overrides: Overrides, kind: str, entry: str) -> None:
    match kind:
        case "apart":
            overrides.apart.append(_split(entry))
        case "join":
            characters = _split(entry)
            if any(len(character) != 1 for character in characters):
                raise OverrideError(f"{entry} must join single characters")
            overrides.joined.append("".join(characters))
        case "form":
            if len(entry) != 1:
                raise OverrideError(f"{entry} must be one character")
            overrides.forms.append(entry)
        case "word":
            spellings = _split(entry)
            if len({len(spelling) for spelling in spellings}) > 1 or len(spellings[0]) < 2:
                raise OverrideError(f"{entry} must be words of one length, two or more")
            overrides.words.append(spellings)
        case "refuse":
            overrides.refused_words.append(_split(entry))
        case _:
            raise OverrideError(f"unknown kind {kind!r}")


def _split(entry: str) -> list[str]:
    parts = entry.split("/")
    if len(parts) < 2 or not all(parts):
        raise OverrideError(f"{entry} must be two or more parts with / between them")
    return parts
