/* The functions that an application calls by name. */
#include "postgres.h"

#include "boundary.h"

PG_MODULE_MAGIC;

#define LEND_ARG(n) han_lend(PG_GETARG_TEXT_PP(n))

PG_FUNCTION_INFO_V1(han_grams);
Datum
han_grams(PG_FUNCTION_ARGS)
{
	PG_RETURN_TEXT_P(han_receive(tantivy_han_grams(LEND_ARG(0), han_interrupt)));
}

PG_FUNCTION_INFO_V1(han_words);
Datum
han_words(PG_FUNCTION_ARGS)
{
	PG_RETURN_TEXT_P(han_receive(tantivy_han_words(LEND_ARG(0), han_interrupt)));
}

PG_FUNCTION_INFO_V1(han_highlight);
Datum
han_highlight(PG_FUNCTION_ARGS)
{
	HanReply	reply = tantivy_han_highlight(LEND_ARG(0), LEND_ARG(1), PG_GETARG_INT32(2),
											  han_interrupt);

	PG_RETURN_TEXT_P(han_receive(reply));
}

PG_FUNCTION_INFO_V1(han_fingerprint);
Datum
han_fingerprint(PG_FUNCTION_ARGS)
{
	PG_RETURN_TEXT_P(han_receive(tantivy_han_fingerprint()));
}

PG_FUNCTION_INFO_V1(han_contains);
Datum
han_contains(PG_FUNCTION_ARGS)
{
	text	   *answer = han_receive(tantivy_han_contains(LEND_ARG(0), LEND_ARG(1), han_interrupt));

	PG_RETURN_BOOL(*VARDATA(answer));
}

PG_FUNCTION_INFO_V1(han_query_json);
Datum
han_query_json(PG_FUNCTION_ARGS)
{
	HanReply	reply = tantivy_han_query_json(LEND_ARG(0), PG_GETARG_BOOL(1), PG_GETARG_BOOL(2));

	PG_RETURN_TEXT_P(han_receive(reply));
}
