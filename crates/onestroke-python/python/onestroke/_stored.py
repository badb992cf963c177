"""The version that every pickle and `state` carries."""

from collections.abc import Mapping
from typing import Any

VERSION = 1


def check_version(stored: Mapping[str, Any], what: str) -> None:
    version = stored.get("version")
    if version != VERSION:
        raise ValueError(
            f"this {what} was stored in format version {version}, and this release reads {VERSION}"
        )
