"""Judges the Parquet and Arrow files that Flintframe has written to a folder, and writes them again in other ways.

It prints the filters for which an engine that prunes by our bounds finds other rows than it does in memory.
"""
import json
import operator
import os
import sys

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

os.chdir(sys.argv[1])
faults = []
COMPARISONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}

for name in sorted(os.listdir("flat")):
    path = f"flat/{name}"
    table = pq.read_table(path, page_checksum_verification=True)
    frame, sql = pl.from_arrow(table), duckdb.connect()
    sql.register("whole", table)
    sql.sql("CREATE TABLE held AS FROM whole")
    for column in table.column_names:
        for row in range(min(table.num_rows, 6)):
            if not table[column][row].is_valid:
                continue
            text = sql.sql(f'SELECT "{column}"::VARCHAR, typeof("{column}") FROM held LIMIT 1 OFFSET {row}').fetchall()[0]
            for sign, compare in COMPARISONS.items():
                condition = f'"{column}" {sign} $1::{text[1]}'
                counts = [sql.execute(f"SELECT count(*) FROM {rows} WHERE {condition}", [text[0]]).fetchall()[0] for rows in [f"'{path}'", "held"]]
                found = {"duckdb": counts}
                test = compare(pl.col(column), pl.lit(frame[column][row : row + 1]).first())
                if not frame[column].dtype.is_temporal():
                    test = compare(pl.col(column), pl.lit(frame[column][row], frame[column].dtype))
                found["polars"] = [rows.filter(test).collect().height for rows in [pl.scan_parquet(path), frame.lazy()]]
                test = compare(pc.field(column), table[column][row])
                found["pyarrow"] = [pq.read_table(path, filters=test).num_rows, table.filter(test).num_rows]
                faults += [f"{engine}: {name} {column} {sign} {text[0]}" for engine, (a, b) in found.items() if a != b]

table = pq.read_table("full.parquet", page_checksum_verification=True)
os.mkdir("theirs")
pq.write_table(table, "theirs/pages.parquet", data_page_size=256, write_batch_size=50, row_group_size=7000, compression="zstd")
pq.write_table(table, "theirs/v2.parquet", data_page_version="2.0", use_dictionary=False, compression="gzip")
duckdb.sql("COPY (FROM 'full.parquet') TO 'theirs/duckdb.parquet' (parquet_version v2)")
pl.read_parquet("full.parquet").write_parquet("theirs/polars.parquet")
pl.read_ipc("full.arrow").write_ipc("theirs/polars.arrow", compression="lz4")
for name, source in [("file.arrow", pa.ipc.open_file("full.arrow")), ("stream.arrow", pa.ipc.open_stream("full.arrows"))]:
    whole = source.read_all()
    whole.validate(full=True)
    with pa.ipc.new_file(f"theirs/{name}", whole.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as writer:
        writer.write_table(whole.combine_chunks(), max_chunksize=1001 if name == "file.arrow" else None)
print(json.dumps(faults))
