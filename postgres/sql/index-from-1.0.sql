-- index.sql includes this where it finds what version 1.0 made. Afterwards the index and the
-- functions look as if index.sql had made them, and its later steps bring them up to date.

-- Version 1.0 set no layers.
SELECT format(
    'ALTER INDEX %s SET (layer_sizes = %L)', oid::regclass, current_setting('index_sql.layer_sizes')
)
FROM pg_class, to_regclass(current_setting('index_sql.names')::jsonb ->> 'han') AS index
WHERE relkind = 'i' AND reloptions::text !~ '[{,"]layer_sizes='
    AND oid IN (SELECT index UNION SELECT relid FROM pg_partition_tree(index)) \gexec

DO $$
DECLARE
    names CONSTANT jsonb := current_setting('index_sql.names');
    mark CONSTANT text := current_setting('index_sql.mark') || E'\n';
    -- How its functions begin, which had no mark.
    unmarked CONSTANT text := '^(BEGIN RETURN QUERY EXECUTE .* USING han_query\(query, exact\)'
        '|WITH written AS \(\s+INSERT INTO .* SELECT \* FROM unnest\(\$1, \$2\)'
        '|WITH deleted AS \(DELETE FROM .* = ANY \(\$1\) RETURNING 1\)\s+SELECT count'
        '|\s+DECLARE\s+max_chars CONSTANT integer := 10000;\s+word_weight)';
    replacement CONSTANT text :=
        'CREATE OR REPLACE FUNCTION %s(%s) RETURNS %s LANGUAGE plpgsql %s AS %L';
    kept_name CONSTANT name :=
        regexp_replace((parse_ident(names ->> 'search'))[2], '_[^_]*$', '_v1_search');
    search CONSTANT text :=
        format('%s(text, integer, boolean, integer, boolean)', names ->> 'search');
    old pg_proc;
    parameters text;
    result text;
    holder oid;
BEGIN
    -- These keep their parameters, so they need only the mark.
    FOR old IN
        SELECT pg_proc.* FROM pg_proc, unnest('{put, delete, han_query}'::text[]) AS suffix
        WHERE pronamespace = (names ->> 'schema')::regnamespace
            AND proname = (parse_ident(names ->> suffix))[2]
            AND prosrc ~ unmarked AND pg_has_role(proowner, 'USAGE')
    LOOP
        EXECUTE replace(pg_get_functiondef(old.oid), old.prosrc, mark || old.prosrc);
    END LOOP;

    -- The search had three parameters. Beside the new one, a call would be ambiguous.
    SELECT * INTO old FROM pg_proc
    WHERE oid = to_regprocedure(format('%s(text, integer, boolean)', names ->> 'search'));
    IF NOT FOUND THEN
        RETURN;
    ELSIF old.prosrc !~ unmarked THEN
        RAISE duplicate_function USING
            MESSAGE = format('%s exists, and is not ours', old.oid::regprocedure),
            HINT = 'Give our names another start with -v prefix=NAME.';
    END IF;
    parameters := pg_get_function_arguments(old.oid);
    result := pg_get_function_result(old.oid);
    BEGIN
        EXECUTE format('DROP FUNCTION %s', old.oid::regprocedure);
    EXCEPTION WHEN dependent_objects_still_exist THEN
        -- The views that were made on it keep it, under another name.
        EXECUTE format('ALTER FUNCTION %s RENAME TO %I', old.oid::regprocedure, kept_name);
        EXECUTE format(
            replacement, format('%s.%I', names ->> 'schema', kept_name), parameters, result,
            'STABLE STRICT SET search_path FROM CURRENT',
            format('%sBEGIN RETURN QUERY SELECT * FROM %s($1, $2, $3); END', mark, names ->> 'search')
        );
        EXECUTE format('ALTER FUNCTION %s OWNER TO %s', old.oid::regprocedure, names ->> 'owner');
    END;

    -- An empty function with the new parameters takes over its privileges.
    IF old.proacl IS NOT NULL AND to_regprocedure(search) IS NULL THEN
        EXECUTE format(
            replacement, names ->> 'search',
            parameters || ', skip integer DEFAULT 0, every_word boolean DEFAULT false', result,
            '', mark || 'BEGIN END'
        );
        EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', search);
        FOR holder IN SELECT grantee FROM aclexplode(old.proacl) LOOP
            EXECUTE format(
                'GRANT EXECUTE ON FUNCTION %s TO %s',
                search, coalesce(nullif(holder, 0)::regrole::text, 'PUBLIC')
            );
        END LOOP;
    END IF;
END
$$;
