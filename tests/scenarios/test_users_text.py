"""A name stays text in the terminal, in HTML and in CSV files."""

import csv
import json
from pathlib import Path

from support.tables import line_with

NAMES = ["=SUM(A1)", "@cmd", "<script>alert(1)</script>", "[bold]Rye[/bold]", "$x^$", "\x1b[31mRed"]


def test_no_name_is_run_or_styled(cli):
    products = [{"name": name, "cost": 1, "mean_valuation": 3} for name in NAMES]
    plan = {"price": dict.fromkeys(NAMES, 2)}
    scenario = line_with(products, plan=plan, name="<b>[red]Shop")
    Path("shop.json").write_text(json.dumps(scenario), encoding="utf-8")
    out = cli("solve", "shop.json", "--policy", "given", "--out", "results").out
    assert all(name in out for name in [*NAMES[:-1], "\\x1b[31mRed", "<b>[red]Shop"])

    page = Path("results/report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;alert(1)" in page
    assert "<script>alert" not in page
    assert "<b>[red]" not in page

    tables = [file.read_text(encoding="utf-8-sig") for file in Path("results").rglob("*.csv")]
    cells = {cell for text in tables for row in csv.reader(text.splitlines()) for cell in row}
    assert {"'=SUM(A1)", "'@cmd"} <= cells
    assert not any(cell.startswith(("=", "@")) for cell in cells)


def test_a_name_in_a_message_cannot_command_the_terminal(cli):
    Path("range.csv").write_text("name,cost,mean_valuation\n\x1b[2J[bold],-1,2\n", encoding="utf-8")
    err = cli("solve", "product-line", "--set", "products=range.csv").err
    assert "\\x1b[2J[bold]" in err
    assert "\x1b" not in err
