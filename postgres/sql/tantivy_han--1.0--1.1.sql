\echo Use "ALTER EXTENSION tantivy_han UPDATE" to load this file. \quit

-- Text search configurations

CREATE FUNCTION han_parser_start_units(internal, integer) RETURNS internal
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_parser_start_words(internal, integer) RETURNS internal
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_parser_next(internal, internal, internal) RETURNS internal
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_parser_end(internal) RETURNS void
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_parser_token_types(internal) RETURNS internal
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_parser_headline(internal, internal, tsquery) RETURNS internal
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_dictionary_lexize(internal, internal, internal, internal) RETURNS internal
    LANGUAGE c STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';

CREATE TEXT SEARCH PARSER han (
    START = han_parser_start_units, GETTOKEN = han_parser_next, END = han_parser_end,
    LEXTYPES = han_parser_token_types, HEADLINE = han_parser_headline
);
CREATE TEXT SEARCH PARSER han_words (
    START = han_parser_start_words, GETTOKEN = han_parser_next, END = han_parser_end,
    LEXTYPES = han_parser_token_types, HEADLINE = han_parser_headline
);

CREATE TEXT SEARCH TEMPLATE han (LEXIZE = han_dictionary_lexize);
CREATE TEXT SEARCH DICTIONARY han (TEMPLATE = han);
COMMENT ON TEXT SEARCH DICTIONARY han IS 'Folds width, case and variants.';

CREATE TEXT SEARCH CONFIGURATION han (PARSER = han);
ALTER TEXT SEARCH CONFIGURATION han ADD MAPPING FOR asciiword, word, folded, break WITH han;
COMMENT ON TEXT SEARCH CONFIGURATION han IS
    'A lexeme for each character, the same in every script, so that a phrase finds a substring. '
    'No upgrade changes them.';

CREATE TEXT SEARCH CONFIGURATION han_words (PARSER = han_words);
ALTER TEXT SEARCH CONFIGURATION han_words ADD MAPPING FOR asciiword, word, folded WITH han;
COMMENT ON TEXT SEARCH CONFIGURATION han_words IS
    'A lexeme for each word, the same in every script. They depend on the dictionary: '
    'when an upgrade changes han_fingerprint(), compute again each stored or indexed tsvector.';

-- Substrings of texts of any length

CREATE FUNCTION han_contains(body text, query text) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION han_contains IS
    'Whether body has query as a substring, in any script. To use an index, write body @~ query.';

CREATE OPERATOR @~ (
    FUNCTION = han_contains, LEFTARG = text, RIGHTARG = text, RESTRICT = contsel, JOIN = contjoinsel
);

CREATE FUNCTION han_gin_extract_value(text, internal) RETURNS internal
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_gin_extract_query(text, internal, smallint, internal, internal)
    RETURNS internal LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';
CREATE FUNCTION han_gin_triconsistent(
    internal, smallint, text, integer, internal, internal, internal
) RETURNS "char" LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME';

CREATE OPERATOR CLASS han_ops FOR TYPE text USING gin AS
    OPERATOR 1 @~,
    FUNCTION 1 btint4cmp,
    FUNCTION 2 han_gin_extract_value,
    FUNCTION 3 han_gin_extract_query,
    FUNCTION 6 han_gin_triconsistent,
    STORAGE integer;
COMMENT ON OPERATOR CLASS han_ops USING gin IS
    'Indexes the operator @~ by the grams of a text. No upgrade changes them.';

-- For index.sql

CREATE FUNCTION han_query_json(query text, exact boolean, every_word boolean) RETURNS text
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS 'MODULE_PATHNAME';
COMMENT ON FUNCTION han_query_json IS
    'A query for pg_search, as the functions of index.sql need it. Call those instead.';
