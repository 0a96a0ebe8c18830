/* The operator class han_ops, which indexes the operator @~. */
#include "postgres.h"

#include "access/gin.h"

#include "boundary.h"

static Datum *
receive_keys(HanReply reply, int32 *count)
{
	text	   *packed = han_receive(reply);
	const int32 *numbers = (const int32 *) VARDATA(packed);
	Datum	   *keys;

	*count = VARSIZE_ANY_EXHDR(packed) / sizeof(int32);
	keys = palloc(*count * sizeof(Datum));
	for (int i = 0; i < *count; i++)
		keys[i] = Int32GetDatum(numbers[i]);
	pfree(packed);
	return keys;
}

PG_FUNCTION_INFO_V1(han_gin_extract_value);
Datum
han_gin_extract_value(PG_FUNCTION_ARGS)
{
	HanReply	reply = tantivy_han_text_keys(han_lend(PG_GETARG_TEXT_PP(0)), han_interrupt);

	PG_RETURN_POINTER(receive_keys(reply, (int32 *) PG_GETARG_POINTER(1)));
}

/* A query without keys matches nothing, for GIN as for the operator. */
PG_FUNCTION_INFO_V1(han_gin_extract_query);
Datum
han_gin_extract_query(PG_FUNCTION_ARGS)
{
	HanReply	reply = tantivy_han_query_keys(han_lend(PG_GETARG_TEXT_PP(0)), han_interrupt);

	PG_RETURN_POINTER(receive_keys(reply, (int32 *) PG_GETARG_POINTER(1)));
}

/* Keys have no positions, and may collide, so the operator always has the last word. */
PG_FUNCTION_INFO_V1(han_gin_triconsistent);
Datum
han_gin_triconsistent(PG_FUNCTION_ARGS)
{
	const GinTernaryValue *has_key = (const GinTernaryValue *) PG_GETARG_POINTER(0);
	int32		count = PG_GETARG_INT32(3);

	for (int i = 0; i < count; i++)
		if (has_key[i] == GIN_FALSE)
			PG_RETURN_GIN_TERNARY_VALUE(GIN_FALSE);
	PG_RETURN_GIN_TERNARY_VALUE(GIN_MAYBE);
}
