"""Rows that cannot be used: each is kept with its reason."""

from collections import Counter
from dataclasses import dataclass

import pandas as pd

from data.model.notes import Remedy
from data.reading.columns.assignment import Roles
from data.reading.questions.context import ReadContext, listed, name_rows, quoted

REJECTED_COLUMNS = ["file", "row", "reason"]
UNUSABLE = "unusable value"


@dataclass(frozen=True, eq=False)
class _Exclusion:
    """Rows left out for one cause. Without a `message` of its own, it is a fault in the file."""

    causes: pd.Series  # by position
    reason: str  # short and stable: the key in `RowCount.left_out`
    remedy: Remedy | None = None
    message: str | None = None


class RowValidator:
    """Collects the reason against each bad row of a grid. The first reason stands.

    `cells` is indexed by position, since one row of a file with a column a month makes many.
    """

    def __init__(self, cells: pd.DataFrame, roles: Roles, context: ReadContext) -> None:
        self.cells, self.file_rows = cells.reset_index(drop=True), cells.index
        self.roles, self.context = dict(roles), context
        self.passed = pd.Series(True, index=self.cells.index)
        self.stand_ins = ~self.passed
        self.consulted: set[str] = set()  # columns without a role, by which rows were set aside
        self._exclusions: list[_Exclusion] = []

    def column(self, role: str) -> pd.Series:
        return self.cells[self.roles[role]]

    def unused(self) -> list[str]:
        return [header for header in self.cells if header not in self.roles.values()]

    def reject(
        self, bad: pd.Series, cause: str, role: str | None = None, reason: str = UNUSABLE, remedy: Remedy | None = None
    ) -> None:
        """Leave out the `bad` rows, with a warning. With a `role`, the cause is said of that column's cell."""
        if (bad := self._new(bad)).any():
            self._leave_out(_Exclusion(self._causes(bad, cause, role and self.roles[role]), reason, remedy))

    def set_aside(self, rows: pd.Series, header: str, cause: str, reason: str, remedy: Remedy | None = None) -> None:
        """Leave out rows that are sound but do not belong, for what they hold under `header`. This is no warning."""
        if (rows := self._new(rows)).any():
            self.consulted.add(header)
            values = [quoted(value) for value in self.cells.loc[rows, header].value_counts().index]
            message = f"Left out {count_rows(rows.sum())} with {listed(values)} under {header}: {reason}."
            self._leave_out(_Exclusion(self._causes(rows, cause, header), reason, remedy, message))

    def drop(self, rows: pd.Series, cause: str, reason: str) -> None:
        """Leave out rows of which the caller writes its own note."""
        if (rows := self._new(rows)).any():
            self._leave_out(_Exclusion(self._causes(rows, cause, None), reason, message=""))

    def reject_overflow(self, overflow: pd.Series) -> None:
        """Leave out the rows with more cells than headers, in which a separator has shifted the cells."""
        extra = overflow.reindex(self.file_rows).reset_index(drop=True).dropna()
        if len(extra):
            causes = 'there are more cells than headers, ending in "' + extra.str.slice(0, 60) + '"'
            self._leave_out(_Exclusion(causes, "more cells than headers"))

    def stand_in(self, estimated: pd.Series) -> None:
        """Keep these rejected rows in the table, with an estimate for their bad value."""
        self.stand_ins |= estimated.reindex(self.passed.index, fill_value=False)

    def doubt(
        self,
        odd: pd.Series,
        role: str,
        consequence: str,
        code: str = "odd_value",
        remedy: Remedy | None = None,
        effect: float | None = None,
    ) -> None:
        """Keep the `odd` rows, and warn of their cells in this role. The effect is their share unless it is given."""
        if (odd := self._new(odd)).any():
            cells = self.cells.loc[odd, self.roles[role]]
            cell = quoted(cells.iloc[0]) if cells.nunique() == 1 else f"a cell such as {quoted(cells.iloc[0])}"
            message = f"In {self.name(cells.index)}, {cell} under {cells.name} {consequence}."
            self.context.warn(
                message, code, remedy, float(len(cells) / self.passed.sum()) if effect is None else effect
            )

    def name(self, positions: pd.Index) -> str:
        return name_rows(self.file_rows[positions].unique())

    def faults(self) -> list[str]:
        """Return one sentence for each fault that cost rows."""
        return [self._summary(exclusion) for exclusion in self._exclusions if exclusion.message is None]

    def was_set_aside(self) -> pd.Series:
        """Return which rows were left out on purpose."""
        found = pd.Series(False, index=self.passed.index)
        for exclusion in self._exclusions:
            found[exclusion.causes.index] = bool(exclusion.message)
        return found

    def report(self) -> None:
        """Write a note for each cause: a warning of a fault, and information on rows left out on purpose."""
        for exclusion in self._exclusions:
            code, rows = "left_out_" + exclusion.reason.replace(" ", "_"), len(exclusion.causes)
            if exclusion.message is None:
                effect = float(rows / (rows + self.passed.sum()))
                self.context.warn(self._summary(exclusion), code, exclusion.remedy, effect)
            elif exclusion.message:
                self.context.inform(exclusion.message, code, exclusion.remedy)

    def left_out(self) -> dict[str, int]:
        """Return the number of rows left out for each reason."""
        counts: Counter[str] = Counter()
        for exclusion in self._exclusions:
            counts[exclusion.reason] += len(exclusion.causes)
        return dict(counts)

    def rejected(self) -> pd.DataFrame:
        """Return the file, row and reason, then the row's own cells."""
        none = pd.Series(dtype="str", index=self.cells.index[:0])
        causes = pd.concat([none, *(exclusion.causes for exclusion in self._exclusions)]).sort_index()
        why = {"file": self.context.place, "row": self.file_rows[causes.index], "reason": causes}
        own = self.cells.loc[causes.index].rename(columns={name: f"{name} (in the file)" for name in why})
        return pd.concat([pd.DataFrame(why), own], axis="columns").reset_index(drop=True)

    def _summary(self, exclusion: _Exclusion) -> str:
        causes = exclusion.causes
        return f"Left out {self.name(causes.index)}: {'for example, ' * (causes.nunique() > 1)}{causes.iloc[0]}."

    def _causes(self, rows: pd.Series, cause: str, header: str | None) -> pd.Series:
        if header:
            return '"' + self.cells.loc[rows, header].str.slice(0, 60) + f'" under {header} {cause}'
        return pd.Series(cause, index=rows.index[rows], dtype="str")

    def _new(self, rows: pd.Series) -> pd.Series:
        return rows.reindex(self.passed.index, fill_value=False) & self.passed

    def _leave_out(self, exclusion: _Exclusion) -> None:
        self.passed[exclusion.causes.index] = False
        self._exclusions.append(exclusion)


def count_rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"
