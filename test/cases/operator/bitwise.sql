-- ansi: both
select a & b, a | b, a ^ b, ~a from values (12, 10), (-1, 2147483647), (null, 1) t(a, b);
select a & b, a | b, a ^ b, ~a from values (9223372036854775807L, -2L), (-9007199254740992L, 4294967296L), (9007199254740991L, -4294967297L) t(a, b);
select 1y & 3s, 1 | 2L, null ^ null, ~null, ~1y;
select 1 & '3';
select 1.0 & 1;
select 1d | 1d;
select ~'1';
select a << b, a >> b, a >>> b, shiftleft(a, b), shiftright(a, b), shiftrightunsigned(a, b) from values (1), (-8) s(a), values (0), (1), (31), (32), (-1) t(b);
select a << b, a >> b, a >>> b from values (1L), (-8L), (9223372036854775807L) s(a), values (0), (3), (53), (63), (64), (-1) t(b);
select 1y << 1, 1.5 << 1, '1' << 1L;
select bit_count(a) from values (0L), (-1L), (9007199254740993L), (null) t(a);
select bit_count(-1), bit_count(-1y), bit_count(true), bit_count(null);
select bit_count('1');
select bit_get(a, 0), getbit(a, 33), getbit(a, 63) from values (11L), (-1L), (8589934592L) t(a);
select bit_get(a, 8) from values (1y) t(a);
select bit_get(1, -1);
select 1.0 ^ 10.0;
select 1.0 ^ '1';
