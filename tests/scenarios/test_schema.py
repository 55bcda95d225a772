import pytest
from jsonschema import Draft202012Validator

import retailsim as rs
from retailsim.scenarios.bundled import example_files
from retailsim.scenarios.reading.documents import read_document
from retailsim.scenarios.schema import scenario_schema
from support.tables import line_with


@pytest.fixture(scope="module")
def validator():
    return Draft202012Validator(scenario_schema())


def test_the_command_prints_a_valid_schema(cli):
    schema = cli("schema").json
    Draft202012Validator.check_schema(schema)
    assert schema["$defs"]["LineWorld"]["properties"]["demand_factor"]["default"] == 1


@pytest.mark.parametrize("example", example_files())
def test_it_accepts_every_example_with_its_tables_as_paths_or_inline(example, validator):
    validator.validate(read_document(example_files()[example]))
    validator.validate(rs.load(example).to_dict())


def test_it_accepts_a_table_with_settings(validator):
    validator.validate(line_with({"file": "range.xlsx", "sheet": "Spring", "decimal": ","}))


@pytest.mark.parametrize(
    "scenario",
    [
        line_with("products.csv", kind="product-lime"),
        line_with("products.csv", customers={"arivals": 10}),
        line_with("products.csv", world={"demand_factor": {"dist": "gamma", "mean": 1}}),
        line_with([{"name": "Rye", "cost": -1, "mean_valuation": 3}]),
        line_with({"sheet": "Spring"}),
    ],
)
def test_it_rejects_what_the_loader_rejects(scenario, validator):
    assert not validator.is_valid(scenario)
