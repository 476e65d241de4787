"""Finds what, in a newer OpenAPI document, would break a program written against an older one."""

import re

LOWER_LIMITS = ("minimum", "minLength", "minItems", "minProperties")
UPPER_LIMITS = ("maximum", "maxLength", "maxItems", "maxProperties")
RESTRICTIONS = ("pattern", "format", "multipleOf", "uniqueItems", "exclusiveMinimum", "exclusiveMaximum")
WIDTHS = ("int32", "int64", "float", "double")
ANY_TYPE = {"string", "integer", "number", "boolean", "array", "object", "null"}


def breaking_changes(old, new):
    return list(Comparison(old, new).routes())


def operations(document):
    """By method and route. A path parameter's name is never sent, so it is left out."""
    return {
        (method, re.sub(r"\{\w+\}", "{}", path)): (path, operation)
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    }


def parameters(path, operation):
    places = re.findall(r"\{(\w+)\}", path)
    return {
        (one["in"], places.index(one["name"]) if one["in"] == "path" else one["name"]): one
        for one in operation.get("parameters", ())
    }


def plain(document, schema):
    """One schema without references, and with `type` as the set of every type that it allows."""
    if "$ref" in schema:
        return plain(document, document["components"]["schemas"][schema["$ref"].rpartition("/")[2]])
    found = dict(schema, type={schema["type"]} if "type" in schema else set(ANY_TYPE))
    for part in found.pop("allOf", ()):
        found |= plain(document, part)
    # drf-spectacular writes a union for a text that may be blank, and for a choice that may be blank or null.
    parts = [plain(document, part) for part in found.pop("oneOf", None) or found.pop("anyOf", ())]
    if parts[1:] == [{"type": {"string"}, "maxLength": 0}]:
        found |= parts[0] | {"blank": True}
    elif parts:
        assert all("enum" in part for part in parts), f"This comparison knows only unions of enumerations: {schema}"
        found["enum"] = [value for part in parts for value in part["enum"]]
        found["type"] = set().union(*(part["type"] for part in parts if part["type"] != ANY_TYPE))
    if schema.get("nullable"):
        found["type"] = found["type"] | {"null"}
    if "number" in found["type"]:
        found["type"] = found["type"] | {"integer"}
    if found.get("format") in WIDTHS:
        del found["format"]
    return found


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def routes(self):
        today = operations(self.new)
        for key, (path, before) in operations(self.old).items():
            where = f"{key[0].upper()} {path}"
            if key not in today:
                yield f"{where}: removed"
                continue
            after = today[key][1]
            if any(way not in after.get("security", [{}]) for way in before.get("security", [{}])):
                yield f"{where}: a way of signing in was removed"
            yield from self.parameters(where, parameters(path, before), parameters(*today[key]))
            yield from self.request(f"{where} body", before.get("requestBody", {}), after.get("requestBody", {}))
            for status, answer in before["responses"].items():
                if status not in after["responses"]:
                    yield from [f"{where} {status}: removed"] if status.startswith("2") else []
                else:
                    answers = self.answer(self.old, answer), self.answer(self.new, after["responses"][status])
                    yield from self.content(f"{where} {status}", *answers, self.output)

    @staticmethod
    def answer(document, answer):
        return document["components"]["responses"][answer["$ref"].rpartition("/")[2]] if "$ref" in answer else answer

    def parameters(self, where, before, after):
        for key, one in before.items():
            if key in after:
                yield from self.schema(f"{where} {one['name']}", one["schema"], after[key]["schema"], self.input)
            else:
                yield f"{where} {one['name']}: removed"
        for key, one in after.items():
            if one.get("required") and not before.get(key, {}).get("required"):
                yield f"{where} {one['name']}: now required"

    def request(self, where, before, after):
        if after.get("required") and not before.get("required"):
            yield f"{where}: now required"
        yield from self.content(where, before, after, self.input)

    def content(self, where, before, after, rule):
        for media_type, content in before.get("content", {}).items():
            if media_type in after.get("content", {}):
                yield from self.schema(where, content["schema"], after["content"][media_type]["schema"], rule)
            else:
                yield f"{where}: {media_type} removed"

    def schema(self, where, before, after, rule):
        before, after = plain(self.old, before), plain(self.new, after)
        yield from rule(where, before, after)
        for name, field in before.get("properties", {}).items():
            if name in after.get("properties", {}):
                yield from self.schema(f"{where}.{name}", field, after["properties"][name], rule)
            else:
                yield f"{where}.{name}: removed"
        for inner in ("items", "additionalProperties"):
            pair = [side[inner] if isinstance(side.get(inner), dict) else {} for side in (before, after)]
            if any(pair):
                yield from self.schema(f"{where}[]", *pair, rule)

    @staticmethod
    def input(where, before, after):
        """Whatever was taken must still be taken, and mean the same."""
        if not before["type"] <= after["type"]:
            yield f"{where}: type narrowed"
        if "enum" in after and ("enum" not in before or any(value not in after["enum"] for value in before["enum"])):
            yield f"{where}: choices narrowed"
        for name in (*LOWER_LIMITS, *UPPER_LIMITS):
            stricter = max if name in LOWER_LIMITS else min
            if name in after and (name not in before or stricter(before[name], after[name]) != before[name]):
                yield f"{where}: {name} narrowed"
        for name in RESTRICTIONS:
            if after.get(name) and after[name] != before.get(name):
                yield f"{where}: {name} narrowed"
        if before.get("blank") and "format" in after and not after.get("blank"):
            yield f"{where}: may no longer be blank"
        if "default" in before and before["default"] != after.get("default"):
            yield f"{where}: default changed"
        for name in after.get("required", ()):
            if name not in before.get("required", ()):
                yield f"{where}.{name}: now required"

    @staticmethod
    def output(where, before, after):
        """Whatever was given must still be given, in the same form. A list of codes may grow."""
        if added := after["type"] - before["type"]:
            yield f"{where}: {'now nullable' if added == {'null'} else 'type changed'}"
        elif "format" in before and before["format"] != after.get("format"):
            yield f"{where}: format changed"
        for name in before.get("required", ()):
            if name in after.get("properties", {}) and name not in after.get("required", ()):
                yield f"{where}.{name}: now optional"
