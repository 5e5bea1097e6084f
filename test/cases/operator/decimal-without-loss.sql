-- ansi: both
-- set: spark.sql.decimalOperations.allowPrecisionLoss=false
select a + b, a - b, a * b, a / b, a % b from (select cast(x as decimal(38,18)) a, cast(y as decimal(38,18)) b from values ('1.123456789123456789', '7') t(x, y));
select a * a from (select cast(x as decimal(38,18)) a from values ('100') t(x));
select a / b, a * 3 from (select cast(x as decimal(20,5)) a, cast(y as decimal(25,10)) b from values ('1', '3') t(x, y));
select a * a from (select cast(x as decimal(38,30)) a from values ('0.123456789012345678901234567890') t(x));
