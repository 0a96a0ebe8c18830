-- Makes a server the coordinator of shards on which index.sql has been run:
--
--     psql -v table=passages -v key_type=bigint \
--          -v shards='host=shard0 dbname=app; host=shard1 dbname=app' -f coordinator.sql
--
-- It makes the same TABLE_search, _put, _delete and _repair as the shards have. If they were given
-- a prefix, that is TABLE. Each caller then needs a user mapping for the server TABLE_shards. Run
-- it again after an upgrade of the shards.
--
-- A row's shard follows from its key and the number of shards, so the list keeps its length and
-- its order for as long as the shards hold rows.

\set ON_ERROR_STOP on

BEGIN;
SET LOCAL client_min_messages = warning;

CREATE EXTENSION IF NOT EXISTS plproxy;

-- Each name is quoted, and has the schema if `table` has one.
SELECT
    schema,
    prefix || '_shards' AS server,
    format(pattern, prefix || '_shard_of') AS shard_of,
    format(pattern, prefix || '_search') AS search,
    format(pattern, prefix || '_put') AS put,
    format(pattern, prefix || '_delete') AS delete,
    format(pattern, prefix || '_repair') AS repair,
    format(pattern, prefix || '_search_each') AS search_each,
    format(pattern, prefix || '_put_each') AS put_each,
    format(pattern, prefix || '_delete_each') AS delete_each,
    format(pattern, prefix || '_repair_each') AS repair_each,
    format(pattern, prefix || '_v1_search') AS search_1_0,
    -- pg_search sorts text by its bytes.
    (SELECT CASE typcollation WHEN 0 THEN '' ELSE 'COLLATE "C"' END
        FROM pg_type WHERE oid = :'key_type'::regtype) AS key_collation
FROM (
    SELECT CASE WHEN name ~ '[."]' THEN parse_ident(name) ELSE ARRAY[name] END
    FROM (VALUES (:'table')) AS given (name)
) AS parsed (parts),
LATERAL (
    SELECT parts[cardinality(parts) - 1], parts[cardinality(parts)]
) AS split (qualifier, prefix),
LATERAL (
    SELECT coalesce(qualifier, current_schema),
        concat(replace(quote_ident(qualifier), '%', '%%') || '.', '%I')
) AS place (schema, pattern) \gset

SELECT format('CREATE SCHEMA %I', :'schema')
WHERE to_regnamespace(quote_ident(:'schema')) IS NULL \gexec

SELECT
    string_agg(format('p%s %L', n - 1, trim(shard)), ', ' ORDER BY n) AS options,
    array_agg(format('p%s=%s', n - 1, trim(shard))) AS stored_options,
    -- Unlike hashtext, MD5 is the same in every version, and in every client's language.
    format(
        $$SELECT ('x' || left(md5($1::text), 7))::bit(28)::integer %% %s$$, count(*)
    ) AS shard_of_body
FROM unnest(string_to_array(:'shards', ';')) WITH ORDINALITY AS shards (shard, n) \gset

CREATE SERVER IF NOT EXISTS :"server" FOREIGN DATA WRAPPER plproxy
OPTIONS (modular_mapping '1', :options);

-- A second run must move no row, and replace no function of the application's.
SELECT format('DO %L', format('BEGIN RAISE duplicate_object USING MESSAGE = %L; END', problem))
FROM (
    SELECT format('the server %I has other shards: give those, or use ALTER SERVER first', srvname)
    FROM pg_foreign_server,
    LATERAL (SELECT ARRAY(SELECT option FROM unnest(srvoptions) AS option WHERE option ~ '^p\d+='))
        AS existing (shards)
    WHERE srvname = :'server'::name
        AND NOT (shards @> :'stored_options' AND shards <@ :'stored_options')
    UNION ALL
    SELECT format('%s exists, and is not ours', oid::regprocedure)
    FROM (VALUES
        (:'shard_of', :'key_type'),
        (:'search', 'text, integer, boolean'),
        (:'search', 'text, integer, boolean, integer, boolean'),
        (:'search_each', 'text, integer, boolean'),
        (:'search_each', 'text, integer, boolean, integer, boolean'),
        (:'put', :'key_type' || '[], text[]'), (:'put_each', :'key_type' || '[], text[]'),
        (:'delete', :'key_type' || '[]'), (:'delete_each', :'key_type' || '[]'),
        (:'repair', ''), (:'repair_each', '')
    ) AS ours (name, types)
    JOIN pg_proc ON oid = to_regprocedure(format('%s(%s)', name, types))
    WHERE prosrc !~ '^CLUSTER |_(search|put|delete|repair)_each"?\(|left\(md5\(\$1::text\), 7\)'
) AS problems (problem) \gexec

SELECT
    format('CLUSTER %L; RUN ON ALL; TARGET %s;', :'server', :'search') AS search_each_body,
    format('CLUSTER %L; RUN ON ALL; TARGET %s;', :'server', :'repair') AS repair_each_body,
    format(
        'CLUSTER %L; SPLIT ALL; RUN ON %s(ids); TARGET %s;', :'server', :'shard_of', :'put'
    ) AS put_each_body,
    format(
        'CLUSTER %L; SPLIT ALL; RUN ON %s(ids); TARGET %s;', :'server', :'shard_of', :'delete'
    ) AS delete_each_body,
    -- Any one shard may hold all the hits that are skipped.
    format(
        'SELECT * FROM %s($1, least($2::bigint + $4, 2147483647)::integer, $3, 0, $5)
        ORDER BY score DESC, id %s LIMIT $2 OFFSET $4', :'search_each', :'key_collation'
    ) AS search_body,
    -- PL/Proxy would take an empty or missing array for one of NULLs.
    format(
        $$BEGIN
            IF coalesce(cardinality(ids), 0) <> coalesce(cardinality(texts), 0) THEN
                RAISE array_subscript_error
                    USING MESSAGE = 'ids and texts must have the same length';
            END IF;
            RETURN (SELECT coalesce(sum(n), 0) FROM %s($1, $2) AS n);
        END$$, :'put_each'
    ) AS put_body,
    format('SELECT coalesce(sum(n), 0)::bigint FROM %s($1) AS n', :'delete_each') AS delete_body,
    format('SELECT bool_or(rebuilt) FROM %s() AS rebuilt', :'repair_each') AS repair_body,
    format('SELECT * FROM %s($1, $2, $3)', :'search') AS search_1_0_body,
    to_regprocedure(:'search' || '(text, integer, boolean)') IS NOT NULL AS has_search_1_0
\gset

CREATE OR REPLACE FUNCTION :shard_of(id :key_type) RETURNS integer
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS :'shard_of_body';

-- PL/Proxy calls the shards at the same time, and fails if any of them does.
CREATE OR REPLACE FUNCTION :search_each(
    query text, max_hits integer, exact boolean, skip integer, every_word boolean
) RETURNS TABLE (id :key_type, score real, snippet text)
LANGUAGE plproxy AS :'search_each_body';

CREATE OR REPLACE FUNCTION :put_each(ids :key_type[], texts text[]) RETURNS SETOF bigint
LANGUAGE plproxy AS :'put_each_body';

CREATE OR REPLACE FUNCTION :delete_each(ids :key_type[]) RETURNS SETOF bigint
LANGUAGE plproxy AS :'delete_each_body';

CREATE OR REPLACE FUNCTION :repair_each() RETURNS SETOF boolean
LANGUAGE plproxy AS :'repair_each_body';

CREATE OR REPLACE FUNCTION :search(
    query text, max_hits integer DEFAULT 10, exact boolean DEFAULT false,
    skip integer DEFAULT 0, every_word boolean DEFAULT false
) RETURNS TABLE (id :key_type, score real, snippet text)
LANGUAGE sql STRICT SET search_path FROM CURRENT AS :'search_body';

CREATE OR REPLACE FUNCTION :put(ids :key_type[], texts text[]) RETURNS bigint
LANGUAGE plpgsql SET search_path FROM CURRENT AS :'put_body';

CREATE OR REPLACE FUNCTION :delete(ids :key_type[]) RETURNS bigint
LANGUAGE sql SET search_path FROM CURRENT AS :'delete_body';

CREATE OR REPLACE FUNCTION :repair() RETURNS boolean
LANGUAGE sql SET search_path FROM CURRENT AS :'repair_body';

-- Beside the search function of version 1.0, a call would be ambiguous. It hands on its privileges,
-- and stays under another name only for the views that were made on it.
\if :has_search_1_0
    SELECT statement FROM pg_proc, format(
        'FUNCTION %s(text, integer, boolean, integer, boolean)', :'search'
    ) AS new, LATERAL (
        SELECT format('REVOKE ALL ON %s FROM PUBLIC', new) WHERE proacl IS NOT NULL
        UNION ALL
        SELECT format(
            'GRANT EXECUTE ON %s TO %s', new, coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC')
        ) FROM aclexplode(proacl)
    ) AS statements (statement)
    WHERE oid = (:'search' || '(text, integer, boolean)')::regprocedure
    ORDER BY statement DESC \gexec

    SELECT format('ALTER FUNCTION %s(text, integer, boolean) RENAME TO %I', :'search', name)
    FROM unnest(parse_ident(:'search_1_0')) WITH ORDINALITY AS parts (name, n)
    ORDER BY n DESC LIMIT 1 \gexec

    CREATE OR REPLACE FUNCTION :search_1_0(
        query text, max_hits integer DEFAULT 10, exact boolean DEFAULT false
    ) RETURNS TABLE (id :key_type, score real, snippet text)
    LANGUAGE sql STRICT SET search_path FROM CURRENT AS :'search_1_0_body';

    SELECT format('DROP FUNCTION %s', :'search_1_0') WHERE NOT EXISTS (
        SELECT FROM pg_depend
        WHERE refclassid = 'pg_proc'::regclass AND refobjid = :'search_1_0'::regproc
    ) \gexec
\endif

COMMIT;
