/* The text search parsers han and han_words, and the dictionary han. */
#include "postgres.h"

#include "miscadmin.h"
#include "tsearch/ts_public.h"
#include "utils/builtins.h"

#include "boundary.h"
#include "text_search.h"

/* Rust gives all the tokens at once, so that it holds nothing when an error ends the parse. */
typedef struct
{
	text	   *tokens;
	char	   *next;
} Parser;

static Datum
start(FunctionCallInfo fcinfo, HanReply (*parse) (HanText, HanInterrupt))
{
	HanText		source = han_lend_bytes(PG_GETARG_POINTER(0), PG_GETARG_INT32(1));
	Parser	   *parser = palloc(sizeof(Parser));

	parser->tokens = han_receive(parse(source, han_interrupt));
	parser->next = VARDATA(parser->tokens);
	PG_RETURN_POINTER(parser);
}

PG_FUNCTION_INFO_V1(han_parser_start_units);
Datum
han_parser_start_units(PG_FUNCTION_ARGS)
{
	return start(fcinfo, tantivy_han_parse_units);
}

PG_FUNCTION_INFO_V1(han_parser_start_words);
Datum
han_parser_start_words(PG_FUNCTION_ARGS)
{
	return start(fcinfo, tantivy_han_parse_words);
}

PG_FUNCTION_INFO_V1(han_parser_next);
Datum
han_parser_next(PG_FUNCTION_ARGS)
{
	Parser	   *parser = (Parser *) PG_GETARG_POINTER(0);
	char	  **token = (char **) PG_GETARG_POINTER(1);
	int		   *token_length = (int *) PG_GETARG_POINTER(2);
	uint8		type;
	uint16		length;

	CHECK_FOR_INTERRUPTS();
	if (parser->next == (char *) parser->tokens + VARSIZE(parser->tokens))
		PG_RETURN_INT32(0);

	type = *parser->next;
	memcpy(&length, parser->next + sizeof(type), sizeof(length));
	*token = parser->next + sizeof(type) + sizeof(length);
	*token_length = length;
	parser->next = *token + length;
	PG_RETURN_INT32(type);
}

PG_FUNCTION_INFO_V1(han_parser_end);
Datum
han_parser_end(PG_FUNCTION_ARGS)
{
	Parser	   *parser = (Parser *) PG_GETARG_POINTER(0);

	pfree(parser->tokens);
	pfree(parser);
	PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(han_parser_token_types);
Datum
han_parser_token_types(PG_FUNCTION_ARGS)
{
	static const LexDescr types[] = {
		{HAN_ASCII_WORD, "asciiword", "Word, all ASCII letters"},
		{HAN_WORD, "word", "Any other word or unit"},
		{HAN_FOLDED, "folded", "Term for the blank before it, as for an iteration mark"},
		{HAN_BREAK, "break", "Empty, for punctuation between CJK characters"},
		{HAN_BLANK, "blank", "Spaces and punctuation"},
	};
	LexDescr   *copy = palloc0(sizeof(types) + sizeof(LexDescr));

	/* The caller frees the strings. */
	for (size_t i = 0; i < lengthof(types); i++)
		copy[i] = (LexDescr) {types[i].lexid, pstrdup(types[i].alias), pstrdup(types[i].descr)};
	PG_RETURN_POINTER(copy);
}

/* An empty list of lexemes makes a stop word, which still takes a position. */
PG_FUNCTION_INFO_V1(han_dictionary_lexize);
Datum
han_dictionary_lexize(PG_FUNCTION_ARGS)
{
	HanText		token = han_lend_bytes(PG_GETARG_POINTER(1), PG_GETARG_INT32(2));
	text	   *term = han_receive(tantivy_han_normalize(token));
	size_t		length = VARSIZE_ANY_EXHDR(term);
	TSLexeme   *lexemes = palloc0(2 * sizeof(TSLexeme));

	if (length > 0 && length < MAXSTRLEN)
		lexemes[0].lexeme = text_to_cstring(term);
	pfree(term);
	PG_RETURN_POINTER(lexemes);
}
