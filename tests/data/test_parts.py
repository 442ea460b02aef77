import pytest

from data.model.notes import InputError
from data.parts import read_parts
from data.reading import SourceFile
from data.samples import board


def parts(text):
    return read_parts(SourceFile("bom.csv", text.encode()))


def test_the_sample_is_the_board_of_the_paper(reference):
    sample = board.parts_list()
    listed = [[part.quantity, part.law.mean, part.law.nu] for part in sample.system(0.8).parts]
    assert listed == reference["circuit_board"]["input_count_mttf_nu"]
    assert sample.notes(0.8) == ()


@pytest.mark.parametrize(
    "header", ["component,quantity,mttf,nu", 'Components,n,"MTTF, h",ν', "Part Name,Qty,MTBF (hours),CV"]
)
def test_ordinary_headers_are_understood(header):
    (part,) = parts(f"{header}\nPump,3,1200,0.5\n").system(0.8).parts
    assert (part.name, part.quantity, part.law.mean, part.law.nu) == ("Pump", 3, 1200, 0.5)


def test_parts_by_fit_and_by_mttf_mix_and_assumptions_are_noted(reference):
    listed = parts("Item,MTTF,Failure rate (FIT),Test hours\nChip,,1000,10000\n,,,\nFan,50000,,\n")
    chip, fan = listed.system(nu=1).parts
    assert chip.law.mean == pytest.approx(reference["mttf_from_rate_nu_1"][0]["mttf"])
    assert (chip.constant_rate, fan.constant_rate) == pytest.approx((1e-6, 2e-5))
    quantity, scatter = listed.notes(nu=1)
    assert quantity.level == "warning"
    assert "2 of 2 parts have no quantity" in quantity.message
    assert "ν = 1 is assumed" in scatter.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("part,price\nFan,3\n", "No mttf or fit column in bom.csv. Its columns are part, price"),
        ("part,mttf\nFan,9\nPump,soon\n", 'bom.csv, row 3: "soon" under mttf is not a number'),
        ("part,mttf\nFan,-9\n", "bom.csv, row 2: mttf is -9. Give a mean life above zero"),
        ("part,qty,mttf\nFan,1.5,9\n", "row 2: quantity is 1.5. Give a whole number"),
        ("part,mttf,nu\nFan,9,0\n", "row 2: nu is 0"),
        ("part,qty,mttf\nFan,2,9\nPump,1,\n", "row 3: no life is given"),
        ("part,qty,fit\nChip,2,9\n", "row 2: .* Fill in test_hours"),
        ("part,mttf,law\nFan,9,bathtub\n", 'row 2: "bathtub" is not a law'),
        ("part,mttf,nu,law\nFan,9,0.9,Normal\n", "row 2: A normal law .* cannot scatter"),
        ("part,qty,mttf\n", "bom.csv"),
    ],
)
def test_an_error_names_the_file_the_row_and_the_fix(text, message):
    with pytest.raises(InputError, match=message):
        parts(text).system(0.8)
