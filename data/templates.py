"""A small example of every layout and table, to fill in. The examples describe one imaginary bus fleet."""

from dataclasses import dataclass

from data.model.tables import Kind, Layout


@dataclass(frozen=True)
class Template:
    """An example file of one layout or table."""

    form: Layout | Kind
    title: str
    purpose: str
    csv: str

    @property
    def file_name(self) -> str:
        return f"{self.form}.csv"


TEMPLATES = (
    Template(
        Layout.DATED,
        "Dated events",
        "A row for each failure or renewal, with its date. The usual log.",
        """date,asset,component,event,km,notes
2025-01-14,Bus 101,Alternator,failure,61200,No charge
2025-02-03,Bus 102,Door motor,failure,48950,
2025-03-21,Bus 101,Door motor,scheduled,72400,Renewed at service
2025-05-09,Bus 103,Alternator,no_fault_found,30100,
2025-06-17,Bus 102,Alternator,failure,70300,Bearing noise
""",
    ),
    Template(
        Layout.INSTALLATIONS,
        "Installations",
        "A row for each part's stay on an asset. Leave removed empty while it is still there.",
        """asset,component,serial,installed,removed,event
Bus 101,Alternator,A-5501,2024-01-08,2025-01-14,failure
Bus 101,Alternator,A-5620,2025-01-14,,running
Bus 102,Alternator,A-5502,2024-03-04,2025-06-17,failure
Bus 102,Alternator,A-5688,2025-06-17,,running
Bus 103,Alternator,A-5540,2024-10-21,,running
""",
    ),
    Template(
        Layout.BY_AGE,
        "Events by age",
        "A row for each event at a meter reading, without dates. An end row says how far the asset has run.",
        """asset,component,km,event
Bus 101,Alternator,61200,failure
Bus 101,,88700,end
Bus 102,Door motor,48950,failure
Bus 102,Alternator,70300,failure
Bus 102,,72500,end
Bus 103,,38400,end
""",
    ),
    Template(
        Layout.LIFE_TABLE,
        "Life table",
        "A row for each part's life, or for several equal ones, whether failed or still running.",
        """component,km,event,count
Alternator,61200,failure,1
Alternator,70300,failure,1
Alternator,27500,running,1
Alternator,38400,running,12
""",
    ),
    Template(
        Kind.USAGE,
        "Usage",
        "Optional. Meter readings, so that ages count in hours, km or cycles and not in days.",
        """asset,date,km
Bus 101,2024-12-31,58900
Bus 102,2024-12-31,43600
Bus 103,2024-12-31,10700
Bus 101,2025-06-30,88700
Bus 102,2025-06-30,72500
Bus 103,2025-06-30,38400
""",
    ),
    Template(
        Kind.ASSETS,
        "Assets",
        "Optional. Every asset, including those that never failed.",
        """asset,in_service,retired,group
Bus 101,2024-01-08,,North depot
Bus 102,2024-03-04,,North depot
Bus 103,2024-10-21,,South depot
""",
    ),
    Template(
        Kind.COMPONENTS,
        "Components",
        "Optional. How many each asset carries, datasheet MTBF, lead time in days, stock, price and schedule.",
        """component,quantity,nu,datasheet_mtbf,lead_time,stock,on_order,order_interval,price,repair_time,change_days
Alternator,1,0.8,150000,21,2,1,7,420,30,
Door motor,2,,,45,1,0,7,260,,730
""",
    ),
)
