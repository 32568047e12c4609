"""Spark's options, as the operands and flags of the command. The command says which flags there are."""

import difflib
import json
import os
import re
from collections.abc import Mapping
from typing import Literal
from urllib.parse import quote, unquote, urlparse

from .command import Json, TidescopeError, ask

# The names that the connectors of IoTDB, TsFile and DolphinDB use.
_ALIASES = {"lowerbound": "from", "upperbound": "to", "numpartition": "partitions", "deltaobjectname": "unfold"}
_BOUNDS = ("lowerbound", "upperbound")
_PLACES = ["path", "paths", "url", "user", "ip", "port", "tbpath", "app"]
_NO_FLAGS: Json = {"reading": [], "writing": []}
_ADDRESS = re.compile(r"((?:jdbc:)?[a-z]+://)(?:([^/]*)@)?(.*)", re.IGNORECASE | re.DOTALL)


def _key(name: str) -> str:
    """timeUnit, time_unit and time-unit are one option."""
    return re.sub(r"[-_]", "", name.lower())


def _is_unbounded(given: Mapping[str, str]) -> bool:
    """To IoTDB's connector, bounds of 0 and 0 mean that there are none. `from` and `to` are always times."""
    return [value for name, value in given.items() if _key(name) in _BOUNDS] == ["0", "0"]


def _refuse(message: str) -> TidescopeError:
    return TidescopeError("usage", message)


def _no_password() -> TidescopeError:
    return _refuse("Spark logs options, so none takes a password; set TIDESCOPE_PASSWORD on the driver and workers.")


class Options:
    def __init__(self, given: Mapping[str, str]) -> None:
        keys = {_key(name) for name in given}
        if "password" in keys:
            raise _no_password()
        #: The flags that the command takes. It is asked only if an option may be one of them.
        self.offered: Json = _NO_FLAGS if keys <= set(_PLACES) else ask("options", "query", [], ["."], {})
        known = {_key(name): name for name in (*self.offered["reading"], *self.offered["writing"], *_PLACES)} | _ALIASES
        self.values: dict[str, str] = {}
        unbounded = _is_unbounded(given)
        for name, value in given.items():
            if unbounded and _key(name) in _BOUNDS:
                continue
            if _key(name) not in known:
                near = difflib.get_close_matches(_key(name), known, 1)
                raise _refuse(f"There is no option {name}" + (f"; did you mean {near[0]}?" if near else "."))
            self.values[known[_key(name)]] = value
            if _key(name) == "deltaobjectname":
                self.values["unfold"] = value.removeprefix("root.").replace(".", ",")
        #: What the Tidescope app and command line send in place of the other options.
        self.app: Json = json.loads(self.values.get("app", "{}"))

    def flags(self, use: Literal["reading", "writing"]) -> list[str]:
        """Each is one word, so no value can be taken for another flag."""
        words: list[str] = []
        for name in self.offered[use]:
            value = self.values.get(name)
            if value is None:
                continue
            if name not in self.offered["switches"]:
                items = re.findall(r"(?:`[^`]*`|[^,])+", value) if name in self.offered["lists"] else []
                words += [f"--{name}={item}" for item in [item.strip() for item in items] or [value]]
            elif value.lower() not in ("true", "false"):
                raise _refuse(f'The option {name} is true or false, not "{value}".')
            elif value.lower() == "true":
                words.append(f"--{name}")
        return words

    def locations(self) -> list[str]:
        values = self.values
        found: list[str] = json.loads(values.get("paths", "[]"))
        found += [values[name] for name in ("path", "url") if name in values]
        if {"ip", "port", "tbpath"} <= values.keys():
            found.append(f"dolphindb://{values['ip']}:{values['port']}/{values['tbpath'].removeprefix('dfs://')}")
        if not found or "" in found:
            raise _refuse("Give a path or an address, to load() or save(), or as the option path.")
        return [self._whole(location) for location in found]

    def _whole(self, location: str) -> str:
        """Workers have another working folder than the driver."""
        if location.startswith("file:/"):
            return unquote(urlparse(location).path)
        address = _ADDRESS.fullmatch(location)
        if not address:
            return os.path.abspath(location)
        scheme, login, rest = address.groups()
        if login and ":" in login:
            raise _no_password()
        user = self.values.get("user")
        return f"{scheme}{quote(user, safe='')}@{rest}" if user else location
