"""Writes Delta tables into a folder, and `answers-WRITER.json` with what the writer itself reads from each.

Usage: delta-tables.py spark FOLDER JAR... | delta-tables.py deltalake FOLDER
"""
import json
import os
import sys

writer, folder, *jars = sys.argv[1:]
answers = []


def with_spark():
    from pyspark.sql import SparkSession

    settings = {
        "spark.driver.extraClassPath": os.pathsep.join(jars),
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
        "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.warehouse.dir": os.path.join(folder, "_warehouse"),
        "spark.databricks.delta.snapshotPartitions": "1",
    }
    spark = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")

    def table(name, *statements, versions=(), query="SELECT * FROM t", conf={}):
        path = os.path.join(folder, name)
        for key, value in conf.items():
            spark.conf.set(f"spark.databricks.delta.{key}", value)
        for statement in statements:
            spark.sql(statement.replace("$t", f"delta.`{path}`"))
        for key in conf:
            spark.conf.unset(f"spark.databricks.delta.{key}")
        for options in [{}, *({"versionAsOf": version} for version in versions)]:
            frame = spark.read.format("delta").options(**options).load(path)
            frame.createOrReplaceTempView("t")
            rows = spark.sql(f"SELECT to_json(struct(*)) FROM ({query})").collect()
            answer = {"schema": frame.schema.simpleString(), "query": query, "rows": sorted(row[0] for row in rows)}
            answers.append({"table": name, "options": options, **answer})

    def create(columns, partitions="", **properties):
        pairs = ", ".join(f"'delta.{key}' = '{value}'" for key, value in properties.items())
        return f"CREATE TABLE $t ({columns}) USING delta {partitions} {pairs and f'TBLPROPERTIES ({pairs})'}"

    table(
        "partitioned",
        create(
            "k STRING, id INT, d DATE, at TIMESTAMP, c DECIMAL(5, 2), b BOOLEAN, seen TIMESTAMP",
            "PARTITIONED BY (k, d, at, c, b)",
            checkpointInterval=2,
        ),
        """INSERT INTO $t VALUES ('a b%/+', 1, '2024-01-31', '2024-01-31 10:00:00.000001', 1.5, true, '2024-01-31 10:00:00.000999'),
           (null, 2, null, null, null, null, null), ('gone', 3, null, null, null, null, null)""",
        "DELETE FROM $t WHERE id = 3",
        "ALTER TABLE $t ADD COLUMN added ARRAY<INT> AFTER id",
        versions=[0, 1, 2],
    )
    table(
        "deletions",
        create("id BIGINT, odd INT", enableDeletionVectors="true", checkpointInterval=3),
        "INSERT INTO $t SELECT id div 65536, int(id % 65536 < 30000 AND id % 2 = 1) + if(id % 9973 = 0, 2, 0) FROM range(200000)",
        "DELETE FROM $t WHERE odd > 1",
        "DELETE FROM $t WHERE id = 1 OR (id = 2 AND odd = 1)",
        "INSERT INTO $t VALUES (7, 0), (8, 0)",
        "UPDATE $t SET odd = 5 WHERE id = 7",
        versions=[1, 2, 3],
        query="SELECT id, odd, count(*) AS n FROM t GROUP BY id, odd",
    )
    for mode in ["name", "id"]:
        table(
            f"mapped-by-{mode}",
            create(
                "`a b` INT, p STRING, s STRUCT<x: INT, y: ARRAY<STRUCT<z: STRING>>>, old INT",
                "PARTITIONED BY (p)",
                **{"columnMapping.mode": mode},
            ),
            "INSERT INTO $t VALUES (1, 'p', struct(2, array(struct('z'))), 9)",
            "ALTER TABLE $t RENAME COLUMN s.y.element.z TO w",
            "ALTER TABLE $t RENAME COLUMN p TO q",
            "ALTER TABLE $t DROP COLUMN old",
            "ALTER TABLE $t ADD COLUMN old INT",
            versions=[1],
        )
    inserts = [f"INSERT INTO $t VALUES ({id})" for id in range(3)]
    later = ["DELETE FROM $t WHERE id = 0", "INSERT INTO $t VALUES (9)"]
    table("checkpoint-parts", create("id INT", checkpointInterval=4), *inserts, *later, conf={"checkpoint.partSize": "2"})
    for kind in ["json", "parquet"]:
        policy = {"checkpointInterval": 4, "checkpointPolicy": "v2", "checkpoint.writeStatsAsJson": "false"}
        table(f"checkpoint-v2-{kind}", create("id INT", **policy), *inserts, *later, conf={"checkpointV2.topLevelFileFormat": kind})
    table(
        "widened",
        create(
            "i INT, f FLOAT, c DECIMAL(5, 2), d DATE, v VARIANT, n TIMESTAMP_NTZ, t VARCHAR(3), m MAP<INT, SMALLINT>",
            enableTypeWidening="true",
            enableInCommitTimestamps="true",
        ),
        "INSERT INTO $t SELECT 1, 1.1, 1.25, '2024-01-31', parse_json('[1]'), '2024-01-31 10:00:00', 'abc', map(1, 2)",
        "ALTER TABLE $t ALTER COLUMN i TYPE DECIMAL(12, 1)",
        "ALTER TABLE $t ALTER COLUMN f TYPE DOUBLE",
        "ALTER TABLE $t ALTER COLUMN c TYPE DECIMAL(25, 4)",
        "ALTER TABLE $t ALTER COLUMN d TYPE TIMESTAMP_NTZ",
        "ALTER TABLE $t ALTER COLUMN m.value TYPE BIGINT",
    )


def with_deltalake():
    import pyarrow as pa
    from deltalake import DeltaTable, write_deltalake

    path = os.path.join(folder, "deltalake")
    write_deltalake(path, pa.table({"id": [1, 2, 3], "k": ["a b%/+", None, "c"]}), partition_by=["k"])
    write_deltalake(path, pa.table({"id": [4, 5], "k": ["c", "c"], "x": [1.5, None]}), mode="append", schema_mode="merge")
    DeltaTable(path).create_checkpoint()
    DeltaTable(path).delete("id = 4")
    DeltaTable(path).optimize.compact()
    for options in [{}, {"versionAsOf": 0}, {"versionAsOf": 1}]:
        rows = DeltaTable(path, version=options.get("versionAsOf")).to_pyarrow_table().to_pylist()
        texts = [json.dumps({key: value for key, value in row.items() if value is not None}, separators=(",", ":")) for row in rows]
        answers.append({"table": "deltalake", "options": options, "query": "SELECT * FROM t", "rows": sorted(texts)})


{"spark": with_spark, "deltalake": with_deltalake}[writer]()
with open(os.path.join(folder, f"answers-{writer}.json"), "w") as file:
    file.write("[\n" + ",\n".join(json.dumps(answer) for answer in answers) + "\n]\n")
