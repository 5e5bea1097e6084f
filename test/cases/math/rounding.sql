-- ansi: both
select x, round(x), bround(x), round(x, 2), bround(x, 2), round(x, -1), bround(x, -1), round(x, 30), round(x, -400), ceil(x), ceiling(x), floor(x) from values (2.5d), (-2.5d), (2.675d), (0.125d), (-0.004d), (25d), (1e18d), (1e300d), (double('nan')), (double('-inf')), (null) t(x);
select round(x, 1), bround(x, 1), round(x, 2), ceil(x) from values (0.15f), (0.25f), (2.675f) t(x);
select round(x), bround(x), round(x, 1), bround(x, 1), round(x, 5), round(x, -1), round(x, -5), ceil(x), floor(x), ceil(x, 1), floor(x, 1), ceil(x, -1), floor(x, -5) from values (2.50), (-2.25), (99.95), (0.00) t(x);
select round(x), round(x, -1), bround(x, -1), round(x, -20), ceil(x), ceil(x, -1), floor(x, 1) from values (25), (-35), (4) t(x);
select round(x, -1) from values (127y) t(x);
select bround(x, -1) from values (9223372036854775807L) t(x);
select round(x, -1) from values (99999999999999999999999999999999999999) t(x);
select ceil(x), floor(x) from values (9223372036854775807L) t(x);
select ceil(1.55d, 1), floor('1.55', 1), ceil(1.55f, 1), ceil(null, 1), floor('1.5'), floor(null), ceiling(1.5, 0), ceil(12BD);
select round(1.5, null), round('1.5'), round(1.55, 1L), round(null), bround(1.55, '1');
select round(1.5, x) from values (1) t(x);
select ceil(1.5, x) from values (1) t(x);
select floor(1.5, null);
select floor(1.5, 1L);
