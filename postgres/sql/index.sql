-- Makes one text column of a table searchable with pg_search. Run it as the table's owner, on each
-- shard or on your only server:
--
--     psql -v table=passages -v key=id -v text=body [-v prefix=passages] -f index.sql
--
-- In the table's schema it makes the index PREFIX_han, the table PREFIX_intact, and the functions
-- PREFIX_search, _query, _put, _delete and _repair. Run it again after an upgrade: it rebuilds the
-- index only if it must. If the server has a standby, first read the warning in docs/postgres.md.

\set ON_ERROR_STOP on
\if :{?prefix}
\else
    \set prefix ''
\endif

BEGIN;
SET LOCAL client_min_messages = warning;
SET LOCAL index_sql.table_name = :'table';
SET LOCAL index_sql.key_name = :'key';
SET LOCAL index_sql.text_name = :'text';
SET LOCAL index_sql.prefix = :'prefix';
-- The first line of each function.
SET LOCAL index_sql.mark = '-- Made by index.sql of tantivy_han, which replaces it.';
-- Each write adds a segment, and each segment slows every search. Left to its background merges,
-- pg_search 0.21 keeps them by the hundred. With these, a write merges the small ones.
SET LOCAL index_sql.layer_sizes = '10kB, 100kB, 1MB, 10MB';

-- From 0.25, it needs pgvector.
CREATE EXTENSION IF NOT EXISTS pg_search CASCADE;
CREATE EXTENSION IF NOT EXISTS tantivy_han;
SELECT 'ALTER EXTENSION tantivy_han UPDATE' FROM pg_available_extensions
WHERE name = 'tantivy_han' AND installed_version <> default_version \gexec

-- Step 1: find the table, and name what belongs to it. The later steps read `index_sql.names`.
DO $$
DECLARE
    given CONSTANT text := current_setting('index_sql.table_name');
    relation pg_class;
    prefix text;
    names jsonb;
BEGIN
    -- A name is taken as it is spelt, or else as SQL would read it.
    SELECT * INTO relation FROM pg_class WHERE oid = to_regclass(quote_ident(given));
    IF NOT FOUND THEN
        SELECT * INTO relation FROM pg_class
        WHERE oid = (CASE WHEN given ~ '[."]' THEN given ELSE quote_ident(given) END)::regclass;
    END IF;
    prefix := coalesce(nullif(current_setting('index_sql.prefix'), ''), relation.relname);

    -- Names are cut at 63 bytes, and ours must still differ.
    IF octet_length(prefix) > 61 THEN
        RAISE name_too_long USING MESSAGE = format('"%s" is too long to start a name', prefix),
            HINT = 'Give a shorter start with -v prefix=NAME.';
    END IF;

    SELECT jsonb_object_agg(
        suffix,
        format('%s.%I', relation.relnamespace::regnamespace, (prefix || '_' || suffix)::name)
    ) INTO names
    FROM unnest('{han, intact, search, query, put, delete, repair}'::text[]) AS suffix;

    PERFORM set_config('index_sql.names', (names || jsonb_build_object(
        'schema', relation.relnamespace::regnamespace::text,
        'table', format('%s.%I', relation.relnamespace::regnamespace, relation.relname),
        'han_query', format('%s.han_query', relation.relnamespace::regnamespace),
        'owner', relation.relowner::regrole::text,
        'key', quote_ident(current_setting('index_sql.key_name')),
        'text', quote_ident(current_setting('index_sql.text_name')),
        'extension', (
            SELECT extnamespace::regnamespace::text FROM pg_extension WHERE extname = 'tantivy_han'
        )
    ))::text, true);
END
$$;

-- Step 2: the index, and the table that vouches for it.
--
-- Before 0.24, pg_search writes no log, and after a crash its index lacks rows without a sign.
-- Crash recovery empties every unlogged table, so the index is whole while PREFIX_intact has a row.
DO $$
DECLARE
    names CONSTANT jsonb := current_setting('index_sql.names');
    index CONSTANT regclass := to_regclass(names ->> 'han');
    intact CONSTANT regclass := to_regclass(names ->> 'intact');
    fingerprint text;
BEGIN
    IF intact IS NULL THEN
        EXECUTE format(
            'CREATE UNLOGGED TABLE %s (han_index_built timestamptz)', names ->> 'intact'
        );
    ELSIF NOT EXISTS (
        SELECT FROM pg_attribute WHERE attrelid = intact AND attname = 'han_index_built'
    ) THEN
        RAISE duplicate_table USING MESSAGE = format('%s exists, and is not ours', intact),
            HINT = 'Give our names another start with -v prefix=NAME.';
    END IF;
    EXECUTE format('ALTER TABLE %s OWNER TO %s', names ->> 'intact', names ->> 'owner');

    IF index IS NULL THEN
        -- By default pg_search puts off indexing the last thousand rows, and tokenizes them again
        -- for every search, which is then some thirty times as slow.
        EXECUTE format(
            $index$CREATE INDEX %I ON %s USING bm25 (
                %s,
                (%s.han_grams(%s)::pdb.whitespace('alias=han_grams')),
                (%4$s.han_words(%5$s)::pdb.whitespace('alias=han_words'))
            ) WITH (key_field = %L, mutable_segment_rows = 0, layer_sizes = %L)$index$,
            (parse_ident(names ->> 'han'))[2], names ->> 'table', names ->> 'key',
            names ->> 'extension', names ->> 'text', current_setting('index_sql.key_name'),
            current_setting('index_sql.layer_sizes')
        );
        EXECUTE format('SELECT %s.han_fingerprint()', names ->> 'extension') INTO fingerprint;
        EXECUTE format('COMMENT ON INDEX %s IS %L', names ->> 'han', fingerprint);
        EXECUTE format('TRUNCATE %1$s; INSERT INTO %1$s VALUES (now())', names ->> 'intact');
    ELSIF NOT EXISTS (
        SELECT FROM pg_index, pg_get_expr(indexprs, indrelid) AS expressions
        WHERE indexrelid = index AND indrelid = (names ->> 'table')::regclass
            AND pg_get_indexdef(index, 1, false) = names ->> 'key'
            -- A column that is not of type text has a cast.
            AND strpos(expressions, format('han_grams(%s)', names ->> 'text'))
                + strpos(expressions, format('han_grams((%s)::text)', names ->> 'text')) > 0
    ) THEN
        RAISE duplicate_table USING
            MESSAGE = format(
                '%s exists, and is not our index on %s (%s, %s)',
                index, names ->> 'table', names ->> 'key', names ->> 'text'
            ),
            DETAIL = coalesce(pg_get_indexdef(index), 'It is not an index.'),
            HINT = 'Drop it to search other columns, or keep it and give -v prefix=NAME.';
    END IF;
END
$$;

-- Version 1.0 marked no function.
SELECT EXISTS (
    SELECT FROM pg_proc, jsonb_each_text(current_setting('index_sql.names')::jsonb)
    WHERE key IN ('search', 'put', 'delete')
        AND format('%s.%I', pronamespace::regnamespace, proname) = value
        AND pronargs = CASE key WHEN 'search' THEN 3 WHEN 'put' THEN 2 ELSE 1 END
        AND NOT starts_with(prosrc, current_setting('index_sql.mark'))
) AS may_be_from_1_0 \gset
\if :may_be_from_1_0
    \ir index-from-1.0.sql
\endif

-- Step 3: the functions. In their texts, {name} stands for one of the names.
DO $step$
DECLARE
    names jsonb := current_setting('index_sql.names');
    key CONSTANT pg_attribute := (
        SELECT attribute FROM pg_attribute AS attribute
        WHERE attrelid = (names ->> 'table')::regclass
            AND attname = current_setting('index_sql.key_name')
    );

    mark CONSTANT text := current_setting('index_sql.mark');

    -- It follows a declaration of `repair`: the function to call, if an index needs it.
    query_body CONSTANT text := $$
        BEGIN
            -- On a standby, pg_search has an error of its own.
            IF repair IS NOT NULL AND NOT pg_is_in_recovery() THEN
                RAISE object_not_in_prerequisite_state USING MESSAGE = format(
                    'after a crash or a restore, the index may lack rows: run SELECT %s()', repair
                );
            END IF;
            RETURN {extension}.han_query_json(query, exact, every_word)::jsonb;
        END$$;

    definition record;
    existing pg_proc;
    placeholder record;
    is_ours boolean;
BEGIN
    names := names || jsonb_build_object(
        'key_type', format_type(key.atttypid, NULL),
        -- pg_search sorts text by its bytes.
        'key_collation', CASE key.attcollation WHEN 0 THEN '' ELSE 'COLLATE "C"' END,
        'han_literal', quote_literal(names ->> 'han'),
        'intact_literal', quote_literal(names ->> 'intact'),
        'repair_literal', quote_literal(names ->> 'repair')
    );

    FOR definition IN SELECT * FROM (VALUES
    (
        'query', 'text, boolean, boolean',
        $$(query text, exact boolean DEFAULT false, every_word boolean DEFAULT false)
        RETURNS paradedb.searchqueryinput IMMUTABLE STRICT PARALLEL SAFE$$,
        $$
        DECLARE
            -- Unlike the rows, the size needs no privilege to read.
            repair CONSTANT text :=
                CASE pg_relation_size({intact_literal}::text) WHEN 0 THEN {repair_literal} END;
        $$ || query_body
    ),
    (
        -- It does not know the table, so it checks every index that this file has made.
        'han_query', 'text, boolean',
        $$(query text, exact boolean DEFAULT false)
        RETURNS paradedb.searchqueryinput IMMUTABLE STRICT PARALLEL SAFE$$,
        $$
        DECLARE
            every_word CONSTANT boolean := false;
            repair CONSTANT text := (
                SELECT format('%s.%I', relnamespace::regnamespace, (prefix || '_repair')::name)
                FROM pg_proc AS grams
                JOIN pg_depend ON (refclassid, refobjid) = (grams.tableoid, grams.oid)
                JOIN pg_class AS index ON (classid, objid) = (index.tableoid, index.oid),
                regexp_replace(index.relname, '_h(an?)?\Z', '') AS prefix
                WHERE grams.proname = 'han_grams' AND 0 = (
                    SELECT pg_relation_size(oid) FROM pg_class
                    WHERE relname = (prefix || '_intact')::name
                        AND relnamespace = index.relnamespace
                )
                LIMIT 1
            );
        $$ || query_body
    ),
    (
        -- To stop at the best hits, pg_search needs a plan that has the arguments as constants.
        'search', 'text, integer, boolean, integer, boolean',
        $$(
            query text, max_hits integer DEFAULT 10, exact boolean DEFAULT false,
            skip integer DEFAULT 0, every_word boolean DEFAULT false
        ) RETURNS TABLE (id {key_type}, score real, snippet text)
        STABLE STRICT SET plan_cache_mode = force_custom_plan$$,
        $$
        #variable_conflict use_column
        <<han>> DECLARE
            sought CONSTANT paradedb.searchqueryinput := {query}(query, exact, every_word);
            -- A snippet takes time for each character of the query. And pg_search sets memory
            -- aside for all of a LIMIT, and aborts the server if it gets none.
            max_depth CONSTANT integer := 1000000 / greatest(length(query), 1);
            total integer;
        BEGIN
            IF max_hits < 0 OR skip < 0 THEN
                RAISE invalid_parameter_value
                    USING MESSAGE = 'max_hits and skip must not be negative';
            END IF;
            IF max_hits > max_depth - skip THEN
                SELECT count(*) INTO total FROM (
                    SELECT FROM {table} AS source WHERE source.{key} @@@ han.sought
                    LIMIT han.max_depth + 1
                ) AS hits;
                IF total > max_depth THEN
                    RAISE program_limit_exceeded USING MESSAGE = format(
                        'a query of this length can give only its first %s hits', max_depth
                    ), HINT = 'Lower max_hits or skip.';
                END IF;
                max_hits := least(max_hits, total - skip);
            END IF;
            IF max_hits > 0 THEN
                RETURN QUERY SELECT key, score, {extension}.han_highlight(body, $1) FROM (
                    SELECT source.{key}, pdb.score(source.{key}), source.{text}
                    FROM {table} AS source WHERE source.{key} @@@ han.sought
                    ORDER BY 2 DESC, source.{key} {key_collation} LIMIT $2 OFFSET $4
                ) AS hits (key, score, body)
                ORDER BY score DESC, key {key_collation};
            END IF;
        END$$
    ),
    (
        -- A coordinator writes through this and the next.
        'put', '{key_type}[], text[]',
        '(ids {key_type}[], texts text[]) RETURNS bigint',
        $$
        #variable_conflict use_column
        DECLARE
            written bigint;
        BEGIN
            IF coalesce(cardinality(ids), 0) <> coalesce(cardinality(texts), 0) THEN
                RAISE array_subscript_error
                    USING MESSAGE = 'ids and texts must have the same length';
            END IF;
            INSERT INTO {table} ({key}, {text}) OVERRIDING SYSTEM VALUE SELECT * FROM unnest($1, $2)
            ON CONFLICT ({key}) DO UPDATE SET {text} = excluded.{text};
            GET DIAGNOSTICS written = ROW_COUNT;
            RETURN written;
        END$$
    ),
    (
        'delete', '{key_type}[]',
        '(ids {key_type}[]) RETURNS bigint',
        $$
        #variable_conflict use_column
        DECLARE
            deleted bigint;
        BEGIN
            DELETE FROM {table} WHERE {key} = ANY ($1);
            GET DIAGNOSTICS deleted = ROW_COUNT;
            RETURN deleted;
        END$$
    ),
    (
        -- The index's comment is the fingerprint that it was built with.
        'repair', '',
        '() RETURNS boolean SECURITY DEFINER',
        $$
        DECLARE
            index CONSTANT regclass := {han_literal}::text;
            part regclass;
        BEGIN
            LOCK {intact} IN SHARE ROW EXCLUSIVE MODE;
            IF pg_relation_size({intact_literal}::text) > 0
                AND obj_description(index, 'pg_class') = {extension}.han_fingerprint()
            THEN
                RETURN false;
            END IF;
            -- In a transaction, a partitioned index can only be rebuilt part by part.
            FOR part IN
                SELECT oid FROM pg_class WHERE relkind = 'i'
                    AND oid IN (SELECT index UNION SELECT relid FROM pg_partition_tree(index))
            LOOP
                EXECUTE format('REINDEX INDEX %s', part);
            END LOOP;
            EXECUTE format('COMMENT ON INDEX %s IS %L', index, {extension}.han_fingerprint());
            -- This makes a new file, so that a rollback takes the size back too.
            TRUNCATE {intact};
            INSERT INTO {intact} VALUES (now());
            RETURN true;
        END$$
    )) AS definitions (name, types, header, body) LOOP
        -- Through format(), so that a brace or a percent sign in a name stays as it is.
        definition.body := replace(definition.body, '%', '%%');
        FOR placeholder IN SELECT * FROM jsonb_each_text(names) WITH ORDINALITY LOOP
            SELECT replace(definition.types, old, new), replace(definition.header, old, new),
                replace(definition.body, old, new)
            INTO definition.types, definition.header, definition.body
            FROM format('{%s}', placeholder.key) AS old,
                format('%%%s$s', placeholder.ordinality) AS new;
        END LOOP;
        SELECT
            format('%s(%s)', names ->> definition.name, format(definition.types, VARIADIC given)),
            format(definition.header, VARIADIC given), format(definition.body, VARIADIC given)
        INTO definition.types, definition.header, definition.body
        FROM (SELECT ARRAY(SELECT value FROM jsonb_each_text(names))) AS replacements (given);

        SELECT * INTO existing FROM pg_proc WHERE oid = to_regprocedure(definition.types);
        is_ours := starts_with(existing.prosrc, mark);
        -- The tables of a schema share han_query, and the other functions do without it.
        CONTINUE WHEN definition.name = 'han_query'
            AND NOT (is_ours AND pg_has_role(existing.proowner, 'USAGE'));
        IF NOT is_ours THEN
            RAISE duplicate_function USING
                MESSAGE = format('%s exists, and is not ours', existing.oid::regprocedure),
                HINT = 'Give our names another start with -v prefix=NAME.';
        END IF;

        EXECUTE format(
            'CREATE OR REPLACE FUNCTION %s %s LANGUAGE plpgsql SET search_path %s AS %L',
            names ->> definition.name, definition.header,
            CASE definition.name WHEN 'repair' THEN '= pg_catalog, pg_temp' ELSE 'FROM CURRENT' END,
            mark || E'\n' || definition.body
        );
        IF definition.name <> 'han_query' THEN
            EXECUTE format('ALTER FUNCTION %s OWNER TO %s', definition.types, names ->> 'owner');
        END IF;

        IF definition.name = 'repair' AND existing.oid IS NULL THEN
            EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', definition.types);
        END IF;
    END LOOP;
END
$step$;

-- Step 4: rebuild an index that is older than the dictionary, or that nothing vouches for.
SELECT current_setting('index_sql.names')::jsonb ->> 'repair' AS repair \gset
SELECT :repair() AS rebuilt \gset

-- From 0.24 on, the index recovers from a crash, and so may the row that vouches for it.
SELECT format('ALTER TABLE %s SET LOGGED', current_setting('index_sql.names')::jsonb ->> 'intact')
FROM pg_extension
WHERE extname = 'pg_search'
    AND regexp_match(extversion, '(\d+)\.(\d+)')::integer[] >= '{0, 24}' \gexec

COMMIT;
