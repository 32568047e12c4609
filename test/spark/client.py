"""Uses the data source from PySpark, as docs/spark.md does, and prints what it saw as JSON."""

import json
import os
import sys
import threading
import time

from pyspark.sql import SparkSession
from pyspark_tidescope import to_narrow, to_wide

remote, source, folder, iotdb, dolphin_port = sys.argv[1:]
spark = SparkSession.builder.remote(remote).getOrCreate()
seen = {}


def keep_session():
    """The suite's server soon closes a session that makes no call, even while it plans a query."""
    while True:
        spark.conf.get("spark.sql.session.timeZone")
        time.sleep(2)


threading.Thread(target=keep_session, daemon=True).start()


def refusal(work):
    try:
        work()
    except Exception as error:
        return str(error)


unbounded = spark.read.format("tidescope").options(lowerBound=0, upperBound=0)
unfolded = unbounded.option("delta_object_name", "root.site.machine").load(source)
unfolded.write.format("tidescope").mode("overwrite").option("numPartition", 3).save(folder)
seen["files"] = sorted(os.listdir(folder))
late = spark.sql("select 10L as Time, 'root.plant.pump' as Device, -1.0D as flow")
late.write.format("tidescope").mode("append").option("onRepeat", "first").save(folder)

url = iotdb.replace("iotdb://root@", "jdbc:iotdb://") + "/"
narrow = spark.sql("select id as Time, 'root.narrow.d' || id % 2 as device_name, int(id) as s from range(0, 100, 1, 2)")
narrow.write.format("tidescope").mode("append").options(url=url, numPartition=2).save()
ranged = spark.read.format("tidescope").options(
    url=url, user="root", sql="select * from root.narrow", lowerBound=10, upperBound=89, numPartition=3
)
seen["iotdb"] = [list(row) for row in ranged.load().selectExpr("spark_partition_id()", "*").collect()]

spark.sql(
    f"create temporary view t using tidescope options (ip '127.0.0.1', port {dolphin_port}, user 'admin', "
    "tbPath 'dfs://tidescope/range/t')"
)
seen["dolphindb"] = [list(row) for row in spark.sql("select spark_partition_id(), unit, flow from t").collect()]
dolphin = spark.read.format("tidescope").option("partitions", 1).schema("flow double")
flows = dolphin.load(f"dolphindb://admin@127.0.0.1:{dolphin_port}/tidescope/range/t")
seen["filtered"] = flows.filter("flow > 20").count()
seen["flows"] = [row.flow for row in flows.collect()]

wide = spark.sql(
    "from values (1L, 5, null, 'x'), (2L, null, 0.5F, null) as t(Time, `root.a.s`, `root.``b.c``.s`, `root.a.``u.v```)"
)
for name, form in (("narrow", to_narrow(wide)), ("wide", to_wide(to_narrow(wide)))):
    seen[name] = [form.columns, *sorted(list(row) for row in form.collect())]
seen["repeat"] = refusal(lambda: to_wide(to_narrow(wide.union(wide))).collect())
seen["types"] = refusal(lambda: to_narrow(spark.sql("select 1 as time, 1L as `root.a.s`, 1D as `root.b.s`")))

seen["password"] = refusal(lambda: spark.read.format("tidescope").options(url=url, password="root").load().schema)
seen["unknown"] = refusal(lambda: spark.read.format("tidescope").option("timeUnits", "ms").load(source).schema)
print(json.dumps(seen))
