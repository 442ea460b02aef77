"""Rows that cannot be used: each is kept with its reason."""

import pandas as pd

from data.reading.columns.roles import Roles
from data.reading.questions.context import ReadContext, name_rows, quoted

REJECTED_COLUMNS = ["file", "row", "reason"]


class RowValidator:
    """Collects the reason against each bad row of a grid. The first reason stands.

    `cells` is indexed by position, since one row of a file with a column a month makes many.
    """

    def __init__(self, cells: pd.DataFrame, roles: Roles, context: ReadContext) -> None:
        self.cells, self.file_rows = cells.reset_index(drop=True), cells.index
        self.roles, self.context = dict(roles), context
        self.passed = pd.Series(True, index=self.cells.index)
        self.stand_ins = ~self.passed
        self._reasons: list[pd.Series] = []

    def reject(self, bad: pd.Series, cause: str, role: str | None = None) -> None:
        """Leave out the `bad` rows. With a `role`, the cause is said of that column's cell."""
        if (bad := self._new(bad)).any():
            reasons = pd.Series(cause, index=bad.index[bad], dtype="str")
            if role:
                header = self.roles[role]
                reasons = '"' + self.cells.loc[bad, header].str.slice(0, 60) + f'" under {header} ' + reasons
            self._leave_out(reasons)

    def reject_overflow(self, overflow: pd.Series) -> None:
        """A separator inside an unquoted cell shifts all that follow it."""
        extra = overflow.reindex(self.file_rows).reset_index(drop=True).dropna()
        if len(extra):
            self._leave_out('there are more cells than headers, ending in "' + extra.str.slice(0, 60) + '"')

    def stand_in(self, estimated: pd.Series) -> None:
        """These rejected rows keep their place in the table, with an estimate for their bad value."""
        self.stand_ins |= estimated.reindex(self.passed.index, fill_value=False)

    def doubt(self, odd: pd.Series, role: str, consequence: str) -> None:
        """Keep the `odd` rows, and warn of their cells in this role."""
        if (odd := self._new(odd)).any():
            cells = self.cells.loc[odd, self.roles[role]]
            cell = quoted(cells.iloc[0]) if cells.nunique() == 1 else f"a cell such as {quoted(cells.iloc[0])}"
            self.context.warn(f"In {self.name(cells.index)}, {cell} under {cells.name} {consequence}.")

    def name(self, positions: pd.Index) -> str:
        return name_rows(self.file_rows[positions].unique())

    def summaries(self) -> list[str]:
        """One sentence for each cause."""
        return [
            f"Left out {self.name(reasons.index)}: {'for example, ' * (reasons.nunique() > 1)}{reasons.iloc[0]}."
            for reasons in self._reasons
        ]

    def rejected(self) -> pd.DataFrame:
        """The file, row and reason, then the row's own cells."""
        reasons = (
            pd.concat(self._reasons).sort_index()
            if self._reasons
            else pd.Series(dtype="str", index=self.cells.index[:0])
        )
        why = {"file": self.context.place, "row": self.file_rows[reasons.index], "reason": reasons}
        own = self.cells.loc[reasons.index].rename(columns={name: f"{name} (in the file)" for name in why})
        return pd.concat([pd.DataFrame(why), own], axis="columns").reset_index(drop=True)

    def _new(self, rows: pd.Series) -> pd.Series:
        return rows.reindex(self.passed.index, fill_value=False) & self.passed

    def _leave_out(self, reasons: pd.Series) -> None:
        self.passed[reasons.index] = False
        self._reasons.append(reasons)
