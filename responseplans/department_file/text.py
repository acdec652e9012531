"""YAML without its traps: station 01, the answer "no" and the hour 18:30 all stay text."""

import re
from typing import Any

import yaml
from charset_normalizer import from_bytes

from departments.problems import Refused

MAX_BYTES = 64 * 2**20
MAX_DEPTH = 40
_SCALARS = (
    ("null", r"null|~|"),
    ("bool", r"true|True|TRUE|false|False|FALSE"),
    ("int", r"-?(0|[1-9][0-9]{0,17})"),
    # A trailing zero would be lost, so 51.010 stays the text of an SOG's number.
    ("float", r"-?(0|[1-9][0-9]*)\.([0-9]*[1-9]|0)(e[-+][0-9]+)?"),
)
_FastLoader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_FastLoader):  # type: ignore[misc]
    yaml_implicit_resolvers: dict[str | None, list[Any]] = {
        None: [(f"tag:yaml.org,2002:{tag}", re.compile(f"(?:{form})$")) for tag, form in _SCALARS]
    }

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise Refused(f"Line {key.start_mark.line + 1}: '{key.value}' is given twice.")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        # These three are line breaks to YAML, and survive only as escapes.
        style = '"' if re.search("[\x85\u2028\u2029]", data) else "|" if "\n" in data else None
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)

    def represent_dict(self, data: Any) -> yaml.MappingNode:
        return self.represent_mapping("tag:yaml.org,2002:map", data, _fits_a_line(data))

    def represent_list(self, data: Any) -> yaml.SequenceNode:
        return self.represent_sequence("tag:yaml.org,2002:seq", data, _fits_a_line(data))


def _fits_a_line(data: object) -> bool:
    return len(repr(data).replace("'", "")) <= 96


_Dumper.add_representer(str, _Dumper.represent_str)
_Dumper.add_representer(dict, _Dumper.represent_dict)
_Dumper.add_representer(list, _Dumper.represent_list)


def loads(content: bytes) -> object:
    if len(content) > MAX_BYTES:
        raise Refused(f"A department file can be {MAX_BYTES // 2**20} MB at most.")
    document = _decode(content)
    try:
        _check_shape(document)
        return yaml.load(document, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f"Line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise Refused(f"{line}this is not valid YAML ({error.problem}).") from None
    except (yaml.YAMLError, ValueError) as error:
        raise Refused(f"This is not valid YAML ({str(error).splitlines()[0]}).") from None


def _decode(content: bytes) -> str:
    try:
        if b"\x00" not in content:
            return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    encodings = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"] if b"\x00" in content else ["cp1252"]
    match = from_bytes(content, cp_isolation=encodings).best()
    if match is None:
        raise Refused("This file is not text in a known encoding. Save it as UTF-8.")
    return str(match)


def _check_shape(document: str) -> None:
    """Aliases and deep nesting let a small file take all memory."""
    depth = 0
    for event in yaml.parse(document, _Loader):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH or isinstance(event, yaml.AliasEvent):
            line = event.start_mark.line + 1 if event.start_mark else 1
            trouble = "nested too deeply" if depth > MAX_DEPTH else "an alias. Write it out in full"
            raise Refused(f"Line {line}: this is {trouble}.")


def dumps(data: object) -> str:
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)
