"""Spark's `tidescope` format. Spark registers the `DefaultSource` of every installed module named pyspark_*."""

from functools import cached_property

from pyspark.sql.datasource import DataSource, DataSourceReader, DataSourceWriter
from pyspark.sql.types import StructType

from .forms import to_narrow, to_wide
from .options import Options
from .plan import Plan
from .reader import PartsReader, RowsReader
from .receipts import take_receipt
from .writer import Writer

__all__ = ["DefaultSource", "to_narrow", "to_wide"]


class DefaultSource(DataSource):
    @classmethod
    def name(cls) -> str:
        return "tidescope"

    @cached_property
    def _options(self) -> Options:
        return Options(self.options)

    @cached_property
    def _plan(self) -> Plan:
        """Made once, on the driver, so that the schema and the tasks agree."""
        return Plan(self._options)

    def schema(self) -> StructType:
        app = self._options.app
        if app.get("takeReceipt"):
            return take_receipt(app["takeReceipt"])
        return self._plan.schema()

    def reader(self, schema: StructType) -> DataSourceReader:
        return PartsReader(self._plan) if self._plan.copies else RowsReader(self._plan, schema)

    def writer(self, schema: StructType, overwrite: bool) -> DataSourceWriter:
        return Writer(self._options, schema, overwrite)
