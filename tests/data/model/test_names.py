from itertools import product

import pytest

from data.merging import load
from data.model.fleet import assemble
from data.model.names import asset_spellings, near_matches, one_edit_apart
from data.model.notes import InputError, Remedy
from data.reading import SourceFile, read
from tests.data.reading.exports import text_file


@pytest.mark.parametrize(
    "names",
    [["T-137", "T 137", "t137"], ["0001", "1"], ["31-E-007", "31e7"], ["AB-12", "A.B. 12"], ["20-101", "20101"]],
)
def test_case_spacing_punctuation_and_padding_make_no_other_asset(names):
    assert set(asset_spellings(names).values()) == {names[0]}


@pytest.mark.parametrize(
    "names", [["1-11", "11-1", "111"], ["1-1", "11"], ["10", "100", "1"], ["1-111", "11-11", "1111"], ["-", "?"]]
)
def test_different_numbers_are_different_assets(names):
    assert list(asset_spellings(names).values()) == names


def test_the_assets_table_decides_the_spelling_and_keeps_apart_what_it_lists():
    assert asset_spellings(["7", "007"], listed=["007"]) == {"7": "007", "007": "007"}
    assert asset_spellings(["7", "007"], listed=["007", "7"]) == {"7": "7", "007": "007"}


def test_exports_with_several_spellings_have_their_true_assets(cases):
    tags = load([SourceFile.from_path(cases / "reading/11_tag_spellings.csv")])
    assert set(tags.log["asset"]) == {"20-K-101", "20-K-102", "31-E-007"}
    assert "asset_names_joined" in [note.code for note in tags.notes]
    padded = load([SourceFile.from_path(cases / "reading" / name) for name in ("padded_log.xlsx", "padded_assets.csv")])
    assert set(padded.log["asset"]) == {"0001", "0002", "0003", "0004"}


@pytest.mark.parametrize("slip", ["Fuel pmp", "Pump, fuel", "Fuel-pumps", "Feul pump", "Fuelpump"])
def test_a_component_one_slip_away_is_suggested(slip):
    assert near_matches(["Fuel pump", "Oil pump", slip]) == [(slip, "Fuel pump")]


def test_different_components_are_not_suggested():
    names = ["Brake hose", "Brake shoe", "Pump A", "Pump B", "Lamp LH", "Lamp RH", "Engine 1", "Engine 2", "Lamp"]
    assert near_matches(names) == []


TRUCKS = {f"T-{number}": 40 for number in range(101, 180)}


@pytest.mark.parametrize("listed", [TRUCKS, ()], ids=["with a list", "without"])
@pytest.mark.parametrize(
    ("name", "records", "meant"),
    [("T-1277", 2, "T-127"), ("T-1O4", 1, "T-104"), ("T-1277", 30, None), ("T-180", 1, None), ("Van 9", 1, None)],
)
def test_only_a_rare_and_oddly_numbered_asset_is_suspected(listed, name, records, meant):
    assert near_matches(TRUCKS | {name: records}, assets=True, listed=listed) == [(name, meant)] * bool(meant)


def tables():
    rows = [f"2024-01-{day},T-{127 + day % 2},Pump" for day in range(13, 29)]
    log = "\n".join(["date,asset,component", *rows, "2024-02-15,T-1277,Pmup", "2024-02-16,T 128,Pump"])
    return [reading.table for reading in read([text_file(log)])]


def test_a_suggested_merge_can_be_applied():
    remedies = [note.remedy for note in assemble(tables()).notes if note.remedy]
    assert remedies == [Remedy("same", "T-1277=T-127"), Remedy("same", "Pmup=Pump")]
    fleet = assemble(tables(), same=[("t-1277", "T-127"), ("Pmup", "Pump")])
    assert (set(fleet.log["asset"]), set(fleet.log["component"])) == ({"T-127", "T-128"}, {"Pump"})


def test_spellings_that_are_not_joined_are_suggested():
    fleet = assemble(tables(), join_spellings=False)
    assert "T 128" in set(fleet.log["asset"])
    assert Remedy("same", "T 128=T-128") in [note.remedy for note in fleet.notes]


@pytest.mark.parametrize(
    ("pair", "cause"), [(("T-9", "T-127"), "called 'T-9'"), (("Pmup", "Fan"), "'Fan'."), (("Pump", "T-127"), "one is")]
)
def test_a_merge_that_cannot_be_applied_is_an_error(pair, cause):
    with pytest.raises(InputError, match=cause):
        assemble(tables(), same=[pair])


def test_a_misspelt_asset_is_listed_and_does_not_switch_on_the_first_rules():
    fleet = assemble(tables())
    assert (fleet.misspelt, fleet.first_rules) == (("T-1277",), False)


def test_one_edit_apart_agrees_with_a_list_of_all_single_edits():
    words = ["".join(letters) for length in range(5) for letters in product("abc", repeat=length)]
    for word in words:
        cuts = [(word[:place], word[place:]) for place in range(len(word) + 1)]
        edits = {head + letter + tail[skip:] for head, tail in cuts for letter in ("", *"abc") for skip in (0, 1)}
        edits |= {head + tail[:2][::-1] + tail[2:] for head, tail in cuts}
        assert {other for other in words if one_edit_apart(word, other)} == edits & set(words)
