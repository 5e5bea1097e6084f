-- ansi: both
SELECT u, try_parse_url(u, 'PROTOCOL'), try_parse_url(u, 'AUTHORITY'), try_parse_url(u, 'USERINFO'), try_parse_url(u, 'HOST'), try_parse_url(u, 'PATH'), try_parse_url(u, 'QUERY'), try_parse_url(u, 'FILE'), try_parse_url(u, 'REF'), try_parse_url(u, 'QUERY', 'b'), try_parse_url(u, 'host'), try_parse_url(u, 'PATH', 'b') FROM VALUES ('https://u:p@example.org:80/a%20b/é?a=1&b=%2F[]#f'), ('http://example.org'), ('http://a_b.example/?'), ('http://[2001:db8::1]:1/'), ('http://192.0.2.1/'), ('http://192.0.2.300/'), ('mailto:a@example.org?b=1#x'), ('file:///tmp'), ('/p?b='), ('example.org/p'), ('a b'), ('http://'), ('http:'), (':a'), ('http://example.org/%zz'), ('http://example.org/[x]'), ('a#b#c'), (''), (NULL) t(u);
SELECT parse_url(u, 'HOST') FROM VALUES ('a b') t(u);
SELECT parse_url(u, 'QUERY', 'a.') FROM VALUES ('/?ab=1') t(u);
SELECT parse_url('a');
SELECT url_encode(s), url_decode(url_encode(s)), try_url_decode(s) FROM VALUES ('a b+c~*_.-/é😀'), ('%C3%a9%FF'), ('%2'), (''), (NULL) t(s);
SELECT url_decode('%');
SELECT parse_url(1, 'HOST');
