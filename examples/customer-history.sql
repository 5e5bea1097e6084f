-- Keeps every address that a customer has had: a slowly changing dimension of type 2.
CREATE OR REPLACE TEMP VIEW latest AS
SELECT id, city FROM main.bronze.customer_changes
QUALIFY row_number() OVER (PARTITION BY id ORDER BY sequence DESC) = 1;

MERGE INTO main.silver.customers AS history
USING (
  SELECT id AS merge_key, * FROM latest
  UNION ALL
  -- A customer who has moved comes a second time with no key, so that one row is closed and another opened.
  SELECT NULL, latest.* FROM latest JOIN main.silver.customers AS known USING (id)
  WHERE known.valid_to IS NULL AND known.city <> latest.city
) AS change
ON history.id = change.merge_key AND history.valid_to IS NULL
WHEN MATCHED AND history.city <> change.city THEN UPDATE SET valid_to = DATE '${run_date}'
WHEN NOT MATCHED THEN INSERT (id, city, valid_from) VALUES (change.id, change.city, DATE '${run_date}');
