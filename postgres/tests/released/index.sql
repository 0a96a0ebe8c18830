-- Makes one text column of a table searchable. Run it on each shard, or on your only server:
--
--     psql -v table=passages -v key=id -v text=body -f index.sql
--
-- It makes the index TABLE_han and the functions TABLE_search, TABLE_put and TABLE_delete, in
-- the first schema of the search path, which must be the table's. Run it again after an upgrade:
-- it rebuilds the index if the dictionary has changed.

\set ON_ERROR_STOP on
\set index :table _han
\set search :table _search
\set put :table _put
\set delete :table _delete

BEGIN;
SET LOCAL client_min_messages = warning;

CREATE EXTENSION IF NOT EXISTS pg_search;
CREATE EXTENSION IF NOT EXISTS tantivy_han;

-- By default pg_search puts off indexing the last thousand rows, and tokenizes them again for
-- every search, which is then some thirty times as slow.
CREATE INDEX IF NOT EXISTS :"index" ON :"table" USING bm25 (
    :"key",
    (han_grams(:"text")::pdb.whitespace('alias=han_grams')),
    (han_words(:"text")::pdb.whitespace('alias=han_words'))
) WITH (key_field = :'key', mutable_segment_rows = 0);

-- The index's comment is the fingerprint that it was built with. A new index has none.
SELECT format('REINDEX INDEX %I', :'index')
WHERE obj_description(quote_ident(:'index')::regclass, 'pg_class') <> han_fingerprint() \gexec
SELECT format('COMMENT ON INDEX %I IS %L', :'index', han_fingerprint()) \gexec

-- Builds the query from terms, so that nothing that the user typed is ever parsed.
CREATE OR REPLACE FUNCTION han_query(query text, exact boolean DEFAULT false)
RETURNS paradedb.searchqueryinput
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path FROM CURRENT AS $$
DECLARE
    max_chars CONSTANT integer := 10000;
    word_weight CONSTANT real := 0.3;
    grams text[];
    whole paradedb.searchqueryinput;
    words paradedb.searchqueryinput[];
BEGIN
    IF length(query) > max_chars THEN
        RAISE invalid_parameter_value
            USING MESSAGE = format('the query is longer than %s characters', max_chars);
    END IF;

    grams := string_to_array(han_grams(query), ' ');
    IF cardinality(grams) = 0 THEN
        RETURN paradedb.empty();
    END IF;

    -- The grams of a substring are an unbroken run of the text's.
    whole := CASE cardinality(grams)
        WHEN 1 THEN paradedb.term('han_grams', grams[1])
        ELSE paradedb.phrase('han_grams', grams)
    END;
    words := ARRAY(
        SELECT paradedb.boost(word_weight, paradedb.term('han_words', word))
        FROM (SELECT DISTINCT unnest(string_to_array(han_words(query), ' '))) AS words (word)
    );
    IF exact THEN
        RETURN paradedb.boolean(must => ARRAY[whole], should => words);
    END IF;
    RETURN paradedb.boolean(should => words || whole || ARRAY(
        SELECT paradedb.term('han_grams', gram)
        FROM (SELECT DISTINCT unnest(grams)) AS grams (gram)
    ));
END
$$;

SELECT format_type(atttypid, NULL) AS key_type
FROM pg_attribute WHERE attrelid = quote_ident(:'table')::regclass AND attname = :'key' \gset

-- EXECUTE plans with the arguments as constants, which pg_search needs to stop at the best hits.
SELECT
    format(
        $$BEGIN RETURN QUERY EXECUTE %L USING han_query(query, exact), query, max_hits; END$$,
        format(
            $$SELECT key, score, han_highlight(body, $2)
            FROM (
                SELECT %2$I, pdb.score(%2$I), %3$I FROM %1$I
                WHERE %2$I @@@ $1 ORDER BY 2 DESC LIMIT $3
            ) AS hits (key, score, body)
            ORDER BY score DESC, key$$,
            :'table', :'key', :'text'
        )
    ) AS search_body,
    format(
        $$WITH written AS (
            INSERT INTO %1$I (%2$I, %3$I) SELECT * FROM unnest($1, $2)
            ON CONFLICT (%2$I) DO UPDATE SET %3$I = excluded.%3$I RETURNING 1
        ) SELECT count(*) FROM written$$,
        :'table', :'key', :'text'
    ) AS put_body,
    format(
        $$WITH deleted AS (DELETE FROM %1$I WHERE %2$I = ANY ($1) RETURNING 1)
        SELECT count(*) FROM deleted$$,
        :'table', :'key'
    ) AS delete_body
\gset

CREATE OR REPLACE FUNCTION :"search"(
    query text, max_hits integer DEFAULT 10, exact boolean DEFAULT false
) RETURNS TABLE (id :key_type, score real, snippet text)
LANGUAGE plpgsql STABLE STRICT SET search_path FROM CURRENT AS :'search_body';

-- A coordinator writes through these two.
CREATE OR REPLACE FUNCTION :"put"(ids :key_type[], texts text[]) RETURNS bigint
LANGUAGE sql SET search_path FROM CURRENT AS :'put_body';

CREATE OR REPLACE FUNCTION :"delete"(ids :key_type[]) RETURNS bigint
LANGUAGE sql SET search_path FROM CURRENT AS :'delete_body';

COMMIT;
