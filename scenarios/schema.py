"""The JSON Schema of scenario files, with which editors complete and check keys."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from ..models.distributions import Distribution
from .distributions import as_written
from .keys import Keys, Row
from .reading.inlining import nested_keys
from .reading.tables import TableFile
from .registry import kind_named, kind_names

_ELSEWHERE = [
    {"type": "string", "description": "The path of a CSV, TSV or xlsx file."},
    TableFile.model_json_schema(),
]


def scenario_schema() -> dict[str, Any]:
    """The schema of a scenario of any kind. Checks that span several keys are left to `load`."""
    kinds = {name: kind_named(name).keys for name in kind_names()}
    references, definitions = models_json_schema(
        [(keys, "validation") for keys in kinds.values()], schema_generator=_AsWritten
    )
    return {
        "$schema": _AsWritten.schema_dialect,
        "title": "A retailsim scenario",
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": list(kinds)}},
        "allOf": [
            {
                "if": {"required": ["kind"], "properties": {"kind": {"const": name}}},
                "then": references[keys, "validation"],
            }
            for name, keys in kinds.items()
        ],
        **definitions,
    }


class _AsWritten(GenerateJsonSchema):
    """Describes keys as they stand in a file, before their tables are read."""

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        described = super().model_schema(schema)
        keys: type[Keys] = schema["cls"]
        for key, (inner, _) in nested_keys(keys).items():
            if issubclass(inner, Row):
                inline = described["properties"][key]
                about = (
                    {"description": inline.pop("description")} if "description" in inline else {}
                )
                described["properties"][key] = {**about, "anyOf": [inline, *_ELSEWHERE]}
        return described

    def encode_default(self, dft: Any) -> Any:
        if isinstance(dft, Keys):
            return dft.model_dump(mode="json", by_alias=True, exclude_unset=True)
        return as_written(dft) if isinstance(dft, Distribution) else super().encode_default(dft)
