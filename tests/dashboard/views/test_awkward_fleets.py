"""Every page and the report, with fleets that lack what a page would like to have."""

import re

import pytest

from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import review_of
from dashboard.report import FORMATS

ASSETS = "asset,in_service;A,2022-01-01;B,2022-06-01;C,2023-01-01"
FAILURES = "date,asset,component;2023-01-05,A,Pump;2023-06-01,B,Pump;2023-11-20,A,Pump;2024-02-01,C,Pump"
LONG = "Left-hand auxiliary hydraulic pump drive coupling " * 8
FLEETS = {
    "nothing failed": {"log": "date,asset,component,event;2024-01-01,A,Pump,scheduled", "assets": ASSETS},
    "one failure": {"log": "date,asset;2024-01-01,A"},
    "one asset": {"log": re.sub(",[BC],", ",A,", FAILURES), "assets": "asset,in_service;A,2022-01-01"},
    "no dates": {"log": "asset,hours;a,2010;b,2580;c,3000"},
    "life table": {"log": "cycles,event,count;0,failure,1;10,failure,3;90,running,40"},
    "only age zero": {"log": "hours;0"},
    "no usage": {
        "log": FAILURES,
        "assets": ASSETS,
        "components": "component,quantity,stock;Pump,3,0;Unheard of,1,2",
    },
    "all retired": {
        "log": FAILURES,
        "assets": ASSETS.replace("in_service", "in_service,retired").replace("-01;", "-01,2024-02-01;") + ",2024-02-01",
    },
    "stays": {"log": "asset,installed,removed;A,2023-01-01,2023-05-01;A,2023-05-01,;B,2023-02-01,2024-01-01"},
    "very long names": {"log": FAILURES.replace("Pump", LONG).replace(",A,", f",{LONG},")},
    "more components than a page lists": {
        "log": "date,asset,component" + "".join(f";2024-12-{1 + n % 12:02},A,Part {n}" for n in range(36))
    },
}
VIEWS = [
    *(("home", {"review tab": tab}) for tab in ("Components", "Pareto", "Asset history")),
    ("failures/page", {"failures tab": "Track record", "overlays": ["constant_rate", "renewal"]}),
    ("failures/page", {"failures tab": "Planned changes"}),
    ("failures/page", {"failures tab": "Budget"}),
    ("failures/page", {"failures tab": "For the engineer", "quantile accuracy": True}),
    *((page, {}) for page in ("life_limits/page", "lambda_error/page", "spares", "what_if/page")),
    ("lambda_error/page", {"lambda tab": "Against the life law"}),
    ("data/page", {"data tab": "Assumptions"}),
]


@pytest.mark.parametrize("fleet", FLEETS)
def test_every_page_answers(keep, visit, fleet):
    store = keep(**FLEETS[fleet])
    app = visit(fleet=store.key)
    for page, state in VIEWS:
        app.switch_page(f"views/{page}.py")
        for key, value in state.items():
            app.session_state[key] = value
        app.run()
        assert not app.exception, page
        assert not app.error, (page, app.error[0].value)
        assert app.subheader, page
        words = " ".join(
            str(element.value) for kind in ("subheader", "markdown", "metric") for element in app.get(kind)
        )
        assert not re.search(r"\b(nan|inf|None|NaT)\b(?! of)", words), page
    for write in FORMATS.values():
        assert write(review_of(analyze(store.fleet()), {}, store), store.name)
