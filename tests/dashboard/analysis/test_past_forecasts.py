import pytest

from dashboard.analysis import past_forecasts
from dashboard.analysis.fleet import analyze
from dashboard.analysis.past_forecasts import calendar_edges
from dashboard.analysis.timeline import timeline
from dashboard.analysis.track_record import calendar_trials
from data.model.days import date_of

LOG = "date,asset,component;" + "".join(f"{year}-05-14,A,Belt;{year}-05-14,A,Lamp;" for year in (2020, 2024))


@pytest.mark.parametrize(
    ("most_fits", "only_one", "edges"),
    [
        (100, False, ["2023-07-01", "2023-10-01", "2024-01-01", "2024-04-01", "2024-05-15"]),
        (5, False, ["2024-01-01", "2024-04-01", "2024-05-15"]),
        (5, True, ["2023-07-01", "2023-10-01", "2024-01-01", "2024-04-01", "2024-05-15"]),
        (1, False, ["2024-01-01", "2024-04-01"]),
    ],
)
def test_a_large_fleet_replays_fewer_quarters_down_to_the_last_whole_one(
    analysis_of, monkeypatch, most_fits, only_one, edges
):
    monkeypatch.setattr(past_forecasts, "_MOST_FITS", most_fits)
    analysis = analysis_of(log=LOG)
    chosen = [analysis.components["Belt"]] if only_one else None
    assert [str(date_of(day)) for day in calendar_edges(analysis, 90, 4, chosen)] == edges


def test_the_track_record_scores_the_forecasts_of_the_chart_without_making_them_again(two_part_fleet, plans_made):
    analysis = analyze(two_part_fleet)
    belt = analysis.components["Belt"]
    charted = [(each.begin, each.actual, each.plan.expected) for each in timeline(analysis, belt).scored[-3:]]
    plans_made.clear()
    trials = calendar_trials(analysis, [belt], 90, most=3)
    assert [(trial.origin, trial.actual, trial.forecasts["plan"]) for trial in trials] == charted
    assert len(charted) == 3
    assert plans_made == []
