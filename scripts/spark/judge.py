"""Answers queries with real Spark, over a Unix socket, until it has been idle for a while.

A request is one JSON line: {"conf": {...}, "steps": [...]}. Its steps run in order in a new session. A step is
{"sql": text}, or {"python": code} whose last line is an expression: a DataFrame, or a value that JSON can hold.
{"sql": text, "groups": [...]} runs a query over many groups of rows, as GroupRunner.java describes.
The reply is one JSON line, with an answer for each step.
"""

import ast
import functools
import json
import os
import socket
import sys
import tempfile
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession, Window, functions, types

GROUP_RUNNER = Path(__file__).resolve().with_name("GroupRunner.java")
IDLE_SECONDS = 1200
TASK_SETTINGS = [
    "spark.sql.ansi.enabled",
    "spark.sql.mapKeyDedupPolicy",
    "spark.sql.session.timeZone",
    "spark.sql.timestampType",
]


def start_spark(scratch, delta_jars):
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": "2g",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m",
        "spark.sql.warehouse.dir": scratch,
        "spark.sql.datetime.java8API.enabled": "true",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.artifact.isolation.enabled": "false",
        "spark.sql.ui.explainMode": "simple",
        "spark.sql.ui.retainedExecutions": "1",
        "spark.python.sql.dataFrameDebugging.enabled": "false",
    }
    if delta_jars:
        settings |= {
            "spark.driver.extraClassPath": delta_jars,
            "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
            "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
            "spark.databricks.delta.snapshotPartitions": "1",
            "spark.sql.codegen.wholeStage": "false",
        }
    spark = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    return spark


def describe(frame):
    """The schema, and the rows as the spark-sql shell prints them."""
    jvm = frame.sparkSession._jvm
    # Spark's own actions hand the session's settings to their tasks. Running a plan directly does not.
    for key in TASK_SETTINGS:
        frame.sparkSession.sparkContext.setLocalProperty(key, frame.sparkSession.conf.get(key))
    plan = frame._jdf.queryExecution().executedPlan()
    lines = jvm.org.apache.spark.sql.execution.HiveResult.hiveResultString(plan)
    schema = frame._jdf.schema()
    return {
        "schema": schema.catalogString(),
        "nullable": [field["nullable"] for field in json.loads(schema.json())["fields"]],
        "rows": lines.mkString("\x1e").split("\x1e") if lines.nonEmpty() else [],
    }


def error_class(error):
    """The innermost named class, since Spark wraps what a task throws. `*` stands for an error with no lasting name."""
    name = error.getCondition() if hasattr(error, "getCondition") else None
    cause = getattr(error, "_origin", None) or getattr(error, "java_exception", None)
    while name is None and cause is not None:
        try:
            name = cause.getCondition()
        except Exception:
            pass
        cause = cause.getCause()
    return "*" if name is None or name.startswith("_LEGACY") else name


def run_python(code, names):
    *statements, last = ast.parse(code).body
    exec(compile(ast.Module(statements, []), "<step>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<step>", "eval"), names)


@functools.cache
def group_runner_class(jvm):
    compiler = jvm.org.codehaus.janino.SimpleCompiler()
    compiler.cook(GROUP_RUNNER.read_text())
    return compiler.getClassLoader().loadClass("GroupRunner")


@functools.lru_cache(maxsize=1)
def group_runner(session):
    arguments = session.sparkContext._gateway.new_array(session._jvm.Object, 1)
    arguments[0] = session._jsparkSession
    return group_runner_class(session._jvm).getConstructors()[0].newInstance(arguments)


def answer(session, step, names):
    try:
        if "groups" in step:
            return json.loads(group_runner(session).run(step["sql"], json.dumps(step["groups"])))
        result = session.sql(step["sql"]) if "sql" in step else run_python(step["python"], names)
        return describe(result) if isinstance(result, DataFrame) else {"value": result}
    except Exception as error:
        return {"error": error_class(error), "message": str(error)[:400]}


def serve(spark, request):
    session = spark.newSession()
    session._jvm.org.apache.spark.sql.classic.SparkSession.setActiveSession(session._jsparkSession)
    for key, value in request["conf"].items():
        session.conf.set(key, value)
    names = {"spark": session, "F": functions, "T": types, "Window": Window}
    answers = [answer(session, step, names) for step in request["steps"]]
    # Schemas, tables, functions and permanent views outlive a session.
    if any("create" in step.get("sql", "").lower() for step in request["steps"]):
        for schema in spark.catalog.listDatabases():
            if schema.name != "default":
                spark.sql(f"DROP SCHEMA `{schema.name}` CASCADE")
        for (function,) in spark.sql("SHOW USER FUNCTIONS").where("function LIKE '%.%'").collect():
            spark.sql(f"DROP FUNCTION {function}")
        for table in spark.catalog.listTables():
            spark.sql(f"DROP {'VIEW' if table.tableType == 'VIEW' else 'TABLE'} `{table.name}`")
    return answers


def main(path, delta_jars=None):
    with tempfile.TemporaryDirectory() as scratch, socket.socket(socket.AF_UNIX) as server:
        os.chdir(scratch)
        server.bind(path)
        server.listen()
        server.settimeout(IDLE_SECONDS)
        try:
            spark = start_spark(scratch, delta_jars)
            while True:
                connection, _ = server.accept()
                try:
                    with connection, connection.makefile("rw", encoding="utf-8") as stream:
                        request = json.loads(stream.readline())
                        if request.get("stop"):
                            return
                        stream.write(json.dumps(serve(spark, request), default=str) + "\n")
                except (ConnectionError, json.JSONDecodeError):
                    continue
        except TimeoutError:
            pass
        finally:
            os.unlink(path)


main(*sys.argv[1:])
