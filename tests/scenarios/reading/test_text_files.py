import subprocess
import sys
import unicodedata

import pytest

import retailsim as rs
from retailsim.scenarios.scenario import Provenance
from support.tables import line_with, refusal

CLEAN = "name,cost,mean_valuation\nCafé crème,1234.5,2000\n007,0.25,3\nNA,3,4\n1.5 L,1,2\n"
PRODUCTS = [
    {"name": "Café crème", "cost": 1234.5, "mean_valuation": 2000},
    {"name": "007", "cost": 0.25, "mean_valuation": 3},
    {"name": "NA", "cost": 3, "mean_valuation": 4},
    {"name": "1.5 L", "cost": 1, "mean_valuation": 2},
]
EUROPEAN = CLEAN.replace(",", ";").replace("0.25", "0,25").replace("1234.5", "1234,5")
AS_SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "accents stored apart": unicodedata.normalize("NFD", CLEAN),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1234,5", "1.234,50 €").replace("2000", "2.000"),
    "thousands spaces": EUROPEAN.replace("1234,5", "1\u202f234,5"),
    "thousands commas": CLEAN.replace("1234.5", '"$1,234.50"').replace("2000", '"2,000"'),
    "percentages": CLEAN.replace("0.25", "25%"),
    "a separator line": f"sep=;\n{EUROPEAN}",
    "headings": CLEAN.replace("name,cost,mean_valuation", "NAME , Cost ($),Mean Valuation"),
    "a title": f"Range; spring\nExported by,name\n\n{CLEAN}",
    "empty rows": CLEAN.replace("\n", "\n,,\n  \n\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "spare separators": CLEAN.replace("\n", ",\n").replace(",\n", "\n", 1),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "padding": CLEAN.replace(",", " , "),
    "totals": f"{CLEAN}Total,1238.75,2009\n",
    "a code fence": f"```csv\n{CLEAN}```\n",
}
HEADER = "name,cost,mean_valuation\n"


def read(source):
    scenario = rs.load(line_with(source))
    return scenario.to_dict()["products"], " ".join(Provenance.of(scenario).notes)


@pytest.mark.parametrize("content", AS_SAVED.values(), ids=AS_SAVED)
def test_a_file_reads_the_same_however_it_was_saved(content, saved):
    assert read(saved(content))[0] == PRODUCTS


@pytest.mark.parametrize(
    ("content", "parts"),
    [
        ("", ["it is empty", "name"]),
        (HEADER, ["no rows"]),
        ("name,cost\nRye,1\n", ["row 1", "lacks 'mean_valuation'"]),
        ("name,cost,mean_valuation,Cost\nRye,1,2,3\n", ["two columns", "'cost'"]),
        ("name,cost,mean_valuation,prcie\nRye,1,2,3\n", ["'prcie'", "Did you mean 'price'?"]),
        ("name,cost,mean_valuation,salvage (%)\nRye,1,2,3\n", ["Did you mean 'salvage'?"]),
        (f"Range\n\n{HEADER}Rye,1,2\n\nOat,-1,2\n", ["row 6 ('Oat'), cost = -1", "above 0"]),
        (f"{HEADER}Rye,about 3,2\n", ["row 2", "cost = 'about 3'", "not a number"]),
        (f"{HEADER}Rye,NaN,2\n", ["row 2", "cost", "cell is empty"]),
        (f"{HEADER}Rye,,2\n", ["row 2", "cost", "cell is empty"]),
        (f"{HEADER}Rye,1,2\nRye ,1,2\n", ["row 3", "earlier row has the name 'Rye'"]),
        (f"{HEADER}Rye,1,5,2\n", ["row 2", "4 cells", "quotes"]),
        ("name,cost,mean_valuation,price\nOat,1,2,\nRye,1,5,2,\n", ["row 3", "5 cells"]),
        (f'{HEADER}Oat,1,2\n"Rye,1,2\nSpelt,1,2\n', ["row 3", "quotation marks"]),
        (f'{HEADER}Oat,1.5,2\nRye,"1,25",2\n', ["row 3", "'1,25'", "decimal mark"]),
        (f"{HEADER}Oat,$1,2\nRye,€1,2\n", ["row 3", "one currency"]),
        (f"{HEADER}Café,1,2\n".encode() + "Thé,1,2\n".encode("cp1252"), ["line 3", "UTF-8"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ["password-protected", "xlsx"]),
    ],
)
def test_a_bad_file_is_refused_with_its_place_and_a_remedy(content, parts, saved):
    message = refusal(line_with(saved(content)))
    assert all(part in message for part in ["products", *parts]), message


@pytest.mark.parametrize(
    "content",
    [
        "name;cost;mean_valuation\nRye;1.250;2\n",
        "name\tcost\tmean_valuation\nRye\t1.250\t2\n",
        "name;cost;mean_valuation\nRye;1,250;2\n",
        f'{HEADER}Rye,"1,250",2\n',
    ],
)
def test_an_ambiguous_number_is_refused_until_a_setting_settles_it(content, saved):
    file = saved(content)
    message = refusal(line_with(file))
    assert all(part in message for part in ["row 2, cost", "ambiguous", "decimal ="]), message
    costs = {read({"file": file, "decimal": mark})[0][0]["cost"] for mark in ".,"}
    assert costs == {1.25, 1250}


def test_three_decimals_in_a_plain_file_are_decimals(saved):
    assert read(saved(f"{HEADER}Rye,1.250,2\n")) == (
        [{**PRODUCTS[3], "name": "Rye", "cost": 1.25}],
        "",
    )


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Ржаной хлеб", "cp1251"), ("黑麦面包", "gbk"), ("ライ麦パン", "cp932"), ("호밀빵", "cp949")],
)
def test_another_code_page_is_not_taken_for_windows_1252(name, encoding, saved):
    file = saved(f"{HEADER}{name},1,2\n".encode(encoding))
    assert "encoding =" in refusal(line_with(file))
    assert read({"file": file, "encoding": encoding})[0][0]["name"] == name


def test_what_is_guessed_or_left_out_gets_a_note(saved):
    content = "name,cost,mean_valuation,Aisle\nThé,1,2,x\nRye,2,3,y\nTotal,3,5,\n"
    notes = read(saved(content.encode("cp1252")))[1]
    assert all(part in notes for part in ["Windows-1252", "'Aisle' is ignored", "row 4 holds"])


def test_a_product_named_total_is_kept(saved):
    assert read(saved(f"{HEADER}Crest,1,2\nTotal,3,4\n"))[0][-1]["name"] == "Total"


def test_reading_a_csv_file_imports_no_heavy_library():
    code = "import retailsim, sys; retailsim.load('product-line'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert {"pandas", "openpyxl"}.isdisjoint(loaded.stdout.split())
