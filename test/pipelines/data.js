export const sales = spark =>
  spark.sql(
    "SELECT * FROM VALUES ('north', 1, 2.5D, 4, 'tea'), ('north', 2, 4D, NULL, 'jam'), ('north', 2, 1.5D, 2, 'tea'), ('south', 1, NULL, 7, 'jam'), ('south', 4, 8D, 1, NULL), (NULL, 3, double('NaN'), 3, 'rye') AS sales(shop, day, price, qty, item)",
  );

export const shops = spark =>
  spark.sql("SELECT * FROM VALUES ('north', 'Oslo'), ('west', 'Bergen'), (NULL, 'Nowhere') AS shops(shop, city)");

export const things = spark =>
  spark.sql(
    "SELECT * FROM VALUES (1, array(3, 1, 2), map('a', 1, 'b', 2), named_struct('x', 1, 'y', 'p'), ' Hello World ', 1.25), (2, array(), map(), named_struct('x', 2, 'y', NULL), 'a,b;c', -7.50), (3, NULL, NULL, NULL, NULL, NULL) AS things(id, xs, m, s, text, cost)",
  );

export const events = spark =>
  spark.sql(
    "SELECT * FROM VALUES (1, DATE'2024-01-31', TIMESTAMP'2024-03-10 01:59:00'), (2, DATE'2023-12-25', TIMESTAMP'2024-03-10 03:01:30.5'), (3, NULL, TIMESTAMP'2024-03-10 03:20:00') AS events(id, d, t)",
  );
