"""Follows the recipe for adding a law in docs/architecture.md, on a copy of `core`."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

ROOT = Path(__file__).parents[3]

NEW_LAW = """
@dataclass(frozen=True)
class LogLogistic(Law):
    median: float
    shape: float
    name = "loglogistic"
    title = "log-logistic"
    shape_range = (2.05, 300)  # the variance is finite above 2

    @property
    def mean(self):
        return self.median / float(np.sinc(1 / self.shape))

    @property
    def nu(self):
        return math.sqrt(np.sinc(1 / self.shape) ** 2 / np.sinc(2 / self.shape) - 1)

    def log_sf(self, age):
        return -np.logaddexp(0, self.shape * np.log(_positive(age) / self.median))

    def log_pdf(self, age):
        x = _positive(age) / self.median
        return np.log(self.shape / self.median) + (self.shape - 1) * np.log(x) + 2 * self.log_sf(age)

    def quantile(self, share):
        return self.median * np.exp(special.logit(share) / self.shape)

    def partial_mean(self, age):
        return self.mean * special.betainc(1 + 1 / self.shape, 1 - 1 / self.shape, self.cdf(age))


"""

USE_IT = """
import contextlib, io, json
from core import kaplan_meier
from core.distributions.laws import LAWS
from dashboard.analysis.fleet import analyze
from dashboard.charts import life_law
from dashboard.cli import main
from dashboard.output.life_law import fits_table
from data.merging import load
from data.reading import SourceFile

with contextlib.redirect_stdout(io.StringIO()) as printed:
    main(["analyze", "log.csv", "--components", "components.csv", "--json"])
component = analyze(load([SourceFile.from_path("log.csv")])).components["Pump"]
steps = kaplan_meier(component.history.lives)
charts = [life_law.survival(component, steps), life_law.probability_plot(component, steps)]
print(json.dumps({
    "document": json.loads(printed.getvalue())["components"][0],
    "lines": [[trace.name for trace in chart.data] for chart in charts],
    "points": len(charts[1].data[0].x),
    "table": fits_table(component)["Law"].tolist(),
    "what_if": LAWS["loglogistic"].with_moments(100, 0.5).parameters,
}))
"""


def test_a_law_added_to_the_list_reaches_fits_charts_tables_and_json(tmp_path):
    shutil.copytree(ROOT / "core", tmp_path / "core")
    laws = tmp_path / "core/distributions/laws.py"
    families, the_list = laws.read_text(encoding="utf-8").split("\nLAWS:")
    laws.write_text(f"{families}{NEW_LAW}LAWS:{the_list.replace('Gamma', 'Gamma, LogLogistic')}", encoding="utf-8")
    ages = stats.weibull_min(3, scale=1000).ppf((np.arange(400) + 0.5) / 400).round(2)
    (tmp_path / "log.csv").write_text("component,hours,event\n" + "".join(f"Pump,{age},failure\n" for age in ages))
    (tmp_path / "components.csv").write_text("component,law\nPump,loglogistic\n")

    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    run = subprocess.run([sys.executable, "-c", USE_IT], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    found = json.loads(run.stdout)

    shape, _, median = stats.fisk.fit(ages, 4, floc=0, scale=900)
    fitted = found["document"]["fits"]["loglogistic"]
    assert (fitted["median"], fitted["shape"]) == pytest.approx((median, shape), rel=1e-3)
    assert found["document"]["model"] == "loglogistic"
    assert all("log-logistic fit" in lines for lines in found["lines"])
    assert found["points"] <= 250
    assert found["table"][-1].replace("-", "") == "Loglogistic"
    what_if = stats.fisk(found["what_if"]["shape"], scale=found["what_if"]["median"])
    assert (what_if.mean(), what_if.std()) == pytest.approx((100, 50))
