"""Components from free text: how rules match, how they are proposed, and that saved ones hold."""

import json
import random
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from data.model.notes import InputError
from data.reading import components
from data.reading.components import components_from_text, glossary, matching, shared_rules, suggest_text_column
from data.reading.components.matching import classify
from data.reading.components.proposal import propose
from data.reading.components.review import review
from data.reading.components.rules import checked, from_json, split_list, to_json
from data.reading.questions.context import ReadContext

RULES = {
    "Brakes": ["brake", "abs"],
    "Lights": ["brake light", "lamp"],
    "Electrical": ["battery", "switch?"],
    "Hydraulics": ["hose?", "o ring?"],
    "Boom": ["boom?"],
    "Climate": ["a/c", "kühler"],
}


def texts(*cells):
    return pd.Series(cells, dtype="str", name="Complaint")


def read(cells, rules=None, jobs=None):
    context = ReadContext("log.csv", {"component-rules": rules} if rules else {})
    return components_from_text(cells, context, jobs).tolist(), context


@pytest.mark.parametrize(
    ("text", "component"),
    [
        ("BRAKES grinding", "Brakes"),
        ("two batteries flat", "Electrical"),
        ("switches", "Electrical"),
        ("O-rings", "Hydraulics"),
        ("no A/C.", "Climate"),
        ("KUHLER undicht", "Climate"),
        ("absolute brakeman", "Unclassified"),
        ("brake light out", "Lights"),
        ("brake, light smoke", "Brakes"),
        ("hose to the brake", "Brakes"),
        ("battery flat and brake worn", "Electrical"),
        ("battery lamp", "Lights"),
        ("battery; lamp", "Electrical"),
        ("boom hose", "Hydraulics"),
        ("boom cracked near hose", "Boom"),
    ],
)
def test_the_choice_among_rules(text, component):
    assert classify(texts(text), RULES)["component"].item() == component


def slow_choice(words, rules):
    found = [
        (start, start + len(phrase), word.endswith("?"), name)
        for name, own in rules.items()
        for word in own
        for phrase in [word.removesuffix("?").split()]
        for start in range(len(words))
        if words[start : start + len(phrase)] == phrase
    ]
    found = sorted(f for f in found if not any(g != f and g[0] <= f[0] and f[1] <= g[1] for g in found))
    found = [f for f in found if not f[2]] or found
    while len(found) > 1 and found[1][0] <= found[0][1]:
        found.pop(0)
    return found[0][3] if found else "Unclassified"


def test_matching_agrees_with_a_slow_search_across_batches(monkeypatch):
    monkeypatch.setattr(matching, "_BATCH", 97)
    rules = {"A": ["a", "b c d", "f f?"], "B": ["b?", "a b"], "C": ["c d?", "d a e", "e"]}
    draw = random.Random(0)
    drawn = [draw.choices("abcdefx", k=draw.randrange(8)) for _ in range(1500)]
    found = classify(texts(*map(" ".join, drawn)), rules)["component"].tolist()
    assert found == [slow_choice(words, rules) for words in drawn]


@pytest.mark.parametrize(
    "expected",
    [
        {"flat LRO": "Tyres and wheels", "wiper motor": "Cab and body", "fuel pump": "Fuel", "ABS light": "Brakes"},
        {"panto carbon strip": "Current collection", "wheel flat": "Bogies", "door stuck": "Doors"},
        {"flaps slow": "Flight controls", "A/C returned, nose gear shimmy": "Landing gear", "#2 cyl": "Engine"},
        {"bucket teeth": "Bucket", "boom cyl": "Hydraulics", "track loose": "Tracks", "blade worn": "Bucket"},
        {"feed pump": "Pumps", "conveyor belt torn": "Conveyors", "motor tripped": "Motors", "brg": "Bearings"},
        {"pitch fault": "Pitch system", "yaw motor": "Yaw system", "blade eroded": "Blades and hub"},
    ],
)
def test_a_word_is_read_as_the_kind_of_machine_uses_it(expected):
    assert read(texts(*expected))[0] == list(expected.values())


def test_a_stray_word_does_not_bring_in_another_kind_of_machine():
    assert read(texts(*["tire worn"] * 40, "torn flap"))[0][-1] == "Unclassified"


def test_no_table_of_the_glossary_gives_a_word_to_two_components():
    tables = tomllib.loads((Path(components.__file__).parent / "glossary.toml").read_text(encoding="utf-8"))
    for table in tables.values():
        assert list(checked([(name, split_list(words)) for name, words in table.items()])) == list(table)


def test_frequent_nouns_become_components_but_not_verbs_sides_symptoms_or_codes():
    cells = texts(*["replaced left leaking auger no 12"] * 6, *["augers jammed", "inspect rear, broken X12"] * 5, "nib")
    assert read(cells)[0] == ["Auger"] * 6 + ["Auger", "Unclassified"] * 5 + ["Unclassified"]


def test_misspellings_join_the_rules_in_plain_view():
    cells = texts("radiator", "radiator", "raditaor", "altenator", "waterpump", "brake", "brake", "broke")
    rules = propose(pd.concat([cells, texts(*["charging", "starter"] * 2, "changing", "started")]))
    assert {"raditaor", "waterpump"} <= set(rules["Cooling"])
    assert "altenator" in rules["Electrical"]
    assert not {"broke", "changing", "started"} & {word.rstrip("?") for words in rules.values() for word in words}


def test_saved_rules_class_next_weeks_export_whatever_the_glossary_then_says(monkeypatch):
    _, first = read(texts("brake worn", "tire flat"))
    monkeypatch.setattr(glossary, "_glossary", lambda: pytest.fail("the glossary was consulted"))
    saved = first.learned["component-rules"]
    found, second = read(texts("brake worn", "radiator holed", *["auger"] * 20), saved)
    assert found == ["Brakes", "Cooling"] + ["Unclassified"] * 20
    assert second.learned["component-rules"] == saved


def test_files_read_together_get_one_set_of_rules():
    contexts = [read(texts(*[word] * 5))[1] for word in ("auger", "spindle")]
    rules = shared_rules(contexts)
    assert read(texts("auger", "spindle"), rules)[0] == ["Auger", "Spindle"]
    assert shared_rules([read(context.texts, rules)[1] for context in contexts]) is None


def test_the_note_gives_the_share_that_no_rule_matches():
    found, context = read(texts("brake", "xyz", "", "qrs", "abs"), to_json(RULES))
    assert found == ["Brakes", "Unclassified", "", "Unclassified", "Brakes"]
    [note] = context.notes
    assert (note.level, note.code, note.effect) == ("warning", "unclassified_text", 0.5)
    assert "2 of 4 rows (50%)" in note.message


def test_a_line_that_names_nothing_takes_the_component_of_its_job():
    cells = texts("road test", "brake", "", "road test", "road test", "road test")
    found, _ = read(cells, to_json(RULES), jobs=pd.Series([1, 1, 1, 2, 2]))
    assert found == ["Brakes"] * 3 + ["Unclassified"] * 3


@pytest.mark.parametrize("cells", [(), ("", ""), ("?!",), ("故障",)])
def test_a_column_without_a_known_word_is_read(cells):
    assert read(texts(*cells))[0] == ["Unclassified" if cell else "" for cell in cells]
    assert review(texts(*cells), RULES).unmatched_rows == sum(map(bool, cells))


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("Brakes: brake", "not valid JSON at line 1"),
        ('["brake"]', "not a JSON object"),
        ('{"Brakes": "brake"}', '"Brakes" is not a list'),
        ("{}", "no word"),
        ('{" ": ["brake"]}', "has no component"),
        ('{"Brakes": ["*"]}', "no letter or digit"),
        ('{"Brakes": ["pad"], "Tracks": ["Pads?"]}', 'both "Brakes" and "Tracks"'),
    ],
)
def test_rules_that_cannot_be_applied_are_refused(rules, cause):
    with pytest.raises(InputError, match=f"log.csv: .*{cause}"):
        read(texts("brake"), rules)


def test_rules_of_one_name_are_joined():
    rules = from_json('{"Brakes": ["pad"], "brakes ": ["shoe", "pads"], "Empty": []}')
    assert json.loads(to_json(rules)) == {"Brakes": ["pad", "shoe"]}


def test_the_column_that_names_systems_is_suggested():
    cells = pd.DataFrame(
        {
            "Cause": ["brake wear", "age", "age", "battery"],
            "Model": ["Crew cab"] * 4,
            "Text": ["brakes", "flat tire", "coolant leak", "see Ann"],
            "Cost": ["1", "2", "3", "4"],
        }
    )
    assert suggest_text_column(cells, cells) == "Text"
    assert suggest_text_column(cells, ["Model", "Cost"]) is None


def test_the_review_counts_rows_and_lists_unmatched_words():
    found = review(texts("abs on", "abs on", "brake", "auger bent", "auger bent", "left augers", "nib", ""), RULES)
    assert found.components.iloc[0].tolist() == [3, "abs on", ["abs", "brake"]]
    assert found.unmatched_rows == 4
    assert found.unmatched_words.to_numpy().tolist() == [["auger", 3, "auger bent"], ["nib", 1, "nib"]]
