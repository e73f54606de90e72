"""What helps to write a new stock file: a text to start from, and the JSON Schema for editors."""

from typing import Any

from shark_demog import files
from shark_demog.stock import loading, shipped
from shark_demog.stock.schema.spec import Spec


def template(data_poor: bool = False) -> str:
    name = "data-poor.yaml" if data_poor else "full.yaml"
    return (shipped.DATA / "templates" / name).read_text(encoding="utf-8")


def copy_of(stock: str) -> str:
    loading.load_stock(stock)  # so that the copy is known to run
    name, path = shipped.find(stock)[0]
    return (
        f"# A copy of {' '.join(name.split())}. Change the name and the numbers, and with them\n"
        "# source, sources, assumed, notes and scenarios, which describe the original.\n"
        + files.read_text(path, loading.MAX_BYTES)
    )


def json_schema() -> dict[str, Any]:
    """No key inside a block is required, since a scenario may give any part of one."""
    schema: dict[str, Any] = _for_editors(Spec.model_json_schema())
    for key in ("sources", "assumed"):  # null removes an inherited entry
        schema["properties"][key] = {
            "type": ["object", "null"],
            "additionalProperties": {"type": ["string", "null"]},
        }
    part = {"type": "object", "properties": dict(schema["properties"])}
    schema["$defs"]["Scenario"] = part | {"additionalProperties": False}
    schema["properties"]["scenarios"] = {
        "type": "object",
        "description": "Each name holds a part of a stock file, merged over the rest.",
        "additionalProperties": {"$ref": "#/$defs/Scenario"},
    }
    start = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return start | schema | {"title": "A shark-demog stock", "required": ["mortality"]}


def _for_editors(node: Any) -> Any:
    """Without the titles and defaults that pydantic makes from our own types."""
    if isinstance(node, list):
        return [_for_editors(each) for each in node]
    if not isinstance(node, dict):
        return node
    dropped = {"required", "title"} | (
        {"default"} if not isinstance(node.get("default"), str | int | float) else set()
    )
    return {key: _for_editors(value) for key, value in node.items() if key not in dropped}
