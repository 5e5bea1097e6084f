-- set: spark.sql.leafNodeDefaultParallelism=2
CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, 0.1, 7), (2, 13.7, NULL), (2, 2.9, 31), (1, NULL, 5), (2, 101.3, 17), (1, 5.5, 2), (2, 0.7, 3) t(k, x, y);
SELECT var_pop(x), stddev(x), skewness(x), kurtosis(x), count(*), max(y) FROM t;
SELECT k, corr(x, y), covar_samp(x, y), regr_r2(y, x), regr_sxx(y, x), regr_syy(y, x), regr_sxy(y, x), regr_slope(y, x), regr_intercept(y, x) FROM t GROUP BY k;
SELECT kurtosis(x), regr_intercept(y, x) FILTER (WHERE k = 2) FROM t WHERE y > 2;
SELECT variance(x) FROM t WHERE k > 2;
SELECT k, (SELECT skewness(x) FROM t) FROM t GROUP BY k HAVING variance(y) > 0;
