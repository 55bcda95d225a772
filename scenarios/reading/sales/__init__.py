"""Reading a retailer's sales as they come, into one row for each store, product and period.

Verbs gather their options in `SalesOptions`, and call `load_sales` and `load_calendar`.
"""

from .calendars import Calendar, load_calendar
from .options import SalesOptions
from .reading import Sales, load_sales, read_sales
from .timeline import Timeline

__all__ = [
    "Calendar",
    "Sales",
    "SalesOptions",
    "Timeline",
    "load_calendar",
    "load_sales",
    "read_sales",
]
