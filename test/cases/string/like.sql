SELECT s, p, s LIKE p, s ILIKE p FROM VALUES ('abc'), ('a😀c'), ('A%c'), ('a\nb\\'), ('abab'), (''), (NULL) a(s), VALUES ('abc'), ('a_c'), ('%'), (''), ('_%_'), ('%b%'), ('a\\%%'), ('%\\\\'), ('%ab'), ('a%_b'), ('%_'), ('ab%ab%') b(p);
SELECT s LIKE 'a#%%' ESCAPE '#', like(s, 'a%%c', '%'), s ILIKE 'A#_C' ESCAPE '#', s NOT LIKE 'a%', s LIKE ANY ('x', '%c'), s LIKE ALL ('a%', NULL) FROM VALUES ('a%c'), ('a_c') t(s);
SELECT s LIKE 'a\\' FROM VALUES ('a') t(s);
SELECT s LIKE 'a\\b' FROM VALUES ('a') t(s);
SELECT like('a', 'a', 'xy');
SELECT 12 LIKE '1%';
