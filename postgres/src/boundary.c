/* Lends arguments to Rust, and turns its replies into values or errors. */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "boundary.h"

/* What han_interrupt caught, until han_receive throws it again. */
static ErrorData *interruption;

HanText
han_lend_bytes(const char *bytes, size_t length)
{
	/* Converting would not do: a legacy encoding lacks many of the terms. */
	if (GetDatabaseEncoding() != PG_UTF8)
		ereport(ERROR,
				errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("tantivy_han needs a database in UTF8, and this one is in %s",
					   GetDatabaseEncodingName()));

	return (HanText) {bytes, length};
}

HanText
han_lend(const text *value)
{
	return han_lend_bytes(VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
}

static pg_noinline void
catch_interruption(void)
{
	MemoryContext context = CurrentMemoryContext;

	PG_TRY();
	{
		CHECK_FOR_INTERRUPTS();
	}
	PG_CATCH();
	{
		MemoryContextSwitchTo(context);
		interruption = CopyErrorData();
		FlushErrorState();
	}
	PG_END_TRY();
}

/* CHECK_FOR_INTERRUPTS for Rust to call: it holds the error back, and says if there is one. */
bool
han_interrupt(void)
{
	if (INTERRUPTS_PENDING_CONDITION() && interruption == NULL)
		catch_interruption();
	return interruption != NULL;
}

/* Turns a reply into a text or an error.  Nothing may throw until it is freed. */
text *
han_receive(HanReply reply)
{
	Size		size = VARHDRSZ + reply.length;
	text	   *copy = AllocSizeIsValid(size) ? palloc_extended(size, MCXT_ALLOC_NO_OOM) : NULL;
	ErrorData  *caught = interruption;

	if (copy != NULL)
	{
		SET_VARSIZE(copy, size);
		memcpy(VARDATA(copy), reply.bytes, reply.length);
	}
	tantivy_han_free(reply);
	interruption = NULL;

	if (caught != NULL)
		ReThrowError(caught);
	if (copy == NULL)
		ereport(ERROR,
				errcode(ERRCODE_OUT_OF_MEMORY),
				errmsg("out of memory for a result of %zu bytes", reply.length));
	if (reply.status == HAN_REFUSED)
		ereport(ERROR,
				errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%.*s", (int) reply.length, VARDATA(copy)));
	if (reply.status == HAN_PANICKED)
		ereport(ERROR,
				errcode(ERRCODE_INTERNAL_ERROR),
				errmsg("a bug in tantivy_han: %.*s", (int) reply.length, VARDATA(copy)));
	return copy;
}
