"""`retailsim schema`."""


def schema() -> None:
    """Print the JSON Schema of scenario files, for editors."""
    from ...scenarios.schema import scenario_schema
    from ..output import print_json

    print_json(scenario_schema())
