"""Interest-rate curves from pillars or market quotes, with exact risk.

>>> import ycurve
>>> round(ycurve.Curve([1, 2], [0.98, 0.96]).discount(1.5), 8)
0.96994845
>>> market = ycurve.Market("today 2025-09-15\\nsonia 1Y 4%\\nsonia 2Y 3.8%")
>>> round(market.quote("sonia 2Y"), 12)
0.038

Time is in years from the reference date, and rates are decimals. Bad input raises `Error`.
The interface is the names in `__all__`. What the submodules hold besides may change.
"""

from ._core import Error, version
from ._warnings import MarketWarning
from .book import Book
from .curve import Curve
from .dates import Calendar, Period, add_tenor, futures_date, schedule, year_fraction
from .files import History, read_file, read_history, read_trades
from .fit import Fit
from .instrument import Instrument, convert_rate
from .market import Market
from .report import Arbitrage, Report, Stretch
from .spline import BSpline
from .table import Table
from .trades import Bond, Explanation, Portfolio, Trade

__version__, backend = version()
del version
Error.kind = Error.index = Error.line = None

__all__ = [
    "Arbitrage",
    "BSpline",
    "Bond",
    "Book",
    "Calendar",
    "Curve",
    "Error",
    "Explanation",
    "Fit",
    "History",
    "Instrument",
    "Market",
    "MarketWarning",
    "Period",
    "Portfolio",
    "Report",
    "Stretch",
    "Table",
    "Trade",
    "add_tenor",
    "backend",
    "convert_rate",
    "futures_date",
    "read_file",
    "read_history",
    "read_trades",
    "schedule",
    "year_fraction",
]
