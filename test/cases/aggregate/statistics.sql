-- ansi: both
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  ('a', 1, 10L, 1.5D, 1.25, 'x', true, DATE'2024-01-31', INTERVAL '1' DAY, INTERVAL '1' MONTH),
  ('a', 2, 9007199254740993L, -0.0D, -2.50, 'y', false, DATE'2023-06-01', INTERVAL '2' DAY, INTERVAL '4' MONTH),
  ('a', 2, NULL, 4.25D, 7.77, 'x', NULL, NULL, NULL, NULL),
  ('b', NULL, -3L, double('NaN'), NULL, NULL, true, DATE'2020-02-29', INTERVAL '-5' DAY, INTERVAL '-2' MONTH),
  ('b', 7, 4L, 2.0D, 0.01, 'é', true, DATE'2020-03-01', INTERVAL '0' DAY, INTERVAL '9' MONTH),
  ('c', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(k, i, l, d, n, s, b, day, dt, ym);

-- Moments
SELECT k, var_pop(i), var_samp(d), variance(n), stddev_pop(d), stddev_samp(n), stddev(i), std(l), skewness(n), kurtosis(n) FROM t GROUP BY k;
SELECT k, corr(n, d), covar_pop(n, d), covar_samp(n, i) FROM t GROUP BY k;
SELECT k, regr_r2(n, d), regr_sxx(n, d), regr_syy(n, d), regr_sxy(n, d), regr_slope(n, d), regr_intercept(n, d) FROM t GROUP BY k;
SELECT corr(i, 1) FROM t;
SELECT regr_r2(i, 1), regr_r2(1, i), regr_slope(i, 1), skewness(1) FROM t;

-- Percentiles
SELECT k, median(i), median(n), median(dt), median(ym), percentile(d, 0.3), percentile(n, array(0, 0.25, 1), coalesce(i, 0)) FROM t GROUP BY k;
SELECT k, percentile_cont(0.25) WITHIN GROUP (ORDER BY n), percentile_cont(0.25) WITHIN GROUP (ORDER BY dt DESC) FROM t GROUP BY k;
SELECT k, percentile_disc(0.5) WITHIN GROUP (ORDER BY n), percentile_disc(array(0.1, 0.7)) WITHIN GROUP (ORDER BY i DESC) FROM t GROUP BY k;
SELECT k, percentile_approx(n, 0.5), approx_percentile(day, array(0.1, 0.9), 100), percentile_approx(dt, 0.5) FROM t GROUP BY k;
SELECT percentile_approx(id * 7919 % 10007, array(0.01, 0.3, 0.5, 0.99), 50) AS p FROM range(0, 120000, 1, 1);
SELECT percentile_approx(id, array(0.001, 0.25, 0.5)) AS p FROM range(0, 30000, 1, 1);
SELECT percentile(i, 1.5) FROM t GROUP BY k;
SELECT percentile(i, NULL) FROM t GROUP BY k;
SELECT percentile(i, d) FROM t GROUP BY k;
SELECT percentile(i, 0.5, -1) FROM t GROUP BY k;
SELECT percentile_approx(i, 0.5, 0) FROM t GROUP BY k;
SELECT percentile_cont(0.5) FROM t GROUP BY k;
SELECT k, histogram_numeric(n, 2), histogram_numeric(day, 2), histogram_numeric(i, 5) FROM t GROUP BY k;
SELECT histogram_numeric(id * id % 97, 4) AS h FROM range(0, 200, 1, 1);
SELECT histogram_numeric(i, 1) FROM t GROUP BY k;
SELECT var_pop(v), covar_pop(v, 1), regr_slope(1, v) FROM VALUES (1.7976931348623157e308), (1e0) t(v);
SELECT percentile_approx(99999999999999999999999999999999999999, 0.5);
