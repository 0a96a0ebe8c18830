\echo Use "ALTER EXTENSION tantivy_han UPDATE" to load this file. \quit

-- Which characters websearch_to_tsquery takes for spaces depends on the locale, and from
-- PostgreSQL 18 only ASCII ones are. The quotes are those of Chinese and Japanese keyboards.
CREATE FUNCTION han_tsquery(query text, configuration regconfig DEFAULT 'han') RETURNS tsquery
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN websearch_to_tsquery(configuration, regexp_replace(
        regexp_replace(
            query COLLATE "C",
            E'[\\u0085\\u00A0\\u1680\\u2000-\\u200A\\u2028\\u2029\\u202F\\u205F\\u3000]', ' ', 'g'
        ),
        E'[\\u201C\\u201D\\u300C-\\u300F\\uFF02]', '"', 'g'
    ));
COMMENT ON FUNCTION han_tsquery IS
    'What a person typed, as websearch_to_tsquery reads it, but with full-width spaces and quotes '
    'too, in every locale and every version of PostgreSQL.';
