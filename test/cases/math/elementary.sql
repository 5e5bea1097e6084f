-- ansi: both
select x, sin(x), cos(x), tan(x), cot(x), sec(x), csc(x), asin(x), acos(x), atan(x) from values (0d), (-0.0d), (0.5d), (-1d), (2d), (double('inf')), (double('nan')), (null) t(x);
select x, sinh(x), cosh(x), tanh(x), asinh(x), acosh(x), atanh(x), degrees(x), radians(x) from values (0d), (-0.0d), (0.5d), (-1d), (3d), (1e200d), (double('-inf')), (double('nan')) t(x);
select x, exp(x), expm1(x), ln(x), log(x), log10(x), log2(x), log1p(x), log(3, x), log(x, 3), sqrt(x), cbrt(x) from values (0d), (-0.5d), (-1d), (1d), (8d), (1000d), (1e-310d), (double('inf')), (double('nan')) t(x);
select x, rint(x), sign(x), signum(x) from values (0.5d), (-0.5d), (1.5d), (2.5d), (-2.5d), (-3.5d), (-0.0d), (0.49999999999999994d), (double('nan')) t(x);
select pow(x, y), power(x, y), atan2(x, y), hypot(x, y) from values (2d, 10d), (0d, -0.0d), (-8d, 0.5d), (1d, double('nan')), (double('inf'), double('nan')), (1e300d, 1e300d), (3e-320d, 4e-320d), (0.1d, 0.7d), (10d, -5d) t(x, y);
select e(), pi(), sqrt('4'), sqrt(4y), sqrt(2.25), sign(interval -1 day), signum(interval 0 months);
select sqrt('x');
select sqrt(true);
select pi(1);
select pow(10, n), pow(n, 1.5), pow(-1.1, n), pow(1.0000001, n * 1e8), pow(1e-310d, n / 100), pow(2, n * 41) from values (-26), (-4), (3), (25), (26) t(n);
select sin(x), cos(x), tan(x), tanh(x) from values (4d), (62d), (807d), (pi()), (pi() / 2), (-pi() / 4), (6.635625972412527e-10d) t(x);
