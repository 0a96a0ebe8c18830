/*
 * ts_headline for our parsers.
 *
 * The default parser's function chooses the fragments, so all its options
 * work.  Alone, it would mark each character of a phrase apart, and mark it
 * outside the phrase too.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/bitmapset.h"
#include "nodes/makefuncs.h"
#include "tsearch/ts_public.h"
#include "utils/fmgrprotos.h"

#include "text_search.h"

/* The default parser's numbers, which no header has. */
#define DEFAULT_WORD 2
#define DEFAULT_BLANK 12

/* What is known of one lexeme of the query. */
typedef struct
{
	Bitmapset  *found;			/* its positions in the text */
	Bitmapset  *marked;			/* those at which its whole phrase is */
	int			offset;			/* from the start of that phrase */
} Operand;

typedef struct
{
	QueryItem  *items;
	Operand    *operands;		/* one for each item */
} Matcher;

static Operand *
operand_of(const Matcher *matcher, const void *item)
{
	return &matcher->operands[(const QueryItem *) item - matcher->items];
}

/* Gives each folded token the text that it stands for, and each token a default type. */
static void
restore_spelling(HeadlineParsedText *parsed)
{
	HeadlineWordEntry *previous = NULL;

	for (int i = 0; i < parsed->curwords; i++)
	{
		HeadlineWordEntry *entry = &parsed->words[i];
		bool		is_blank = entry->type == HAN_BLANK || entry->type == HAN_BREAK;

		if (entry->type == HAN_FOLDED && !entry->repeated)
		{
			entry->len = 0;
			if (previous != NULL && previous->type == DEFAULT_BLANK)
			{
				char	   *term = entry->word;

				entry->word = previous->word;
				entry->len = previous->len;
				previous->word = term;
				previous->len = 0;
			}
		}
		entry->type = is_blank ? DEFAULT_BLANK : DEFAULT_WORD;
		previous = entry;
	}
}

/*
 * Lists the operands of a phrase that starts at *offset, and leaves there the
 * offset of its last.  Fails if the phrase has other operators in it.
 */
static bool
list_phrase(const Matcher *matcher, const QueryItem *item, int *offset, List **phrase)
{
	check_stack_depth();
	if (item->type == QI_VAL)
	{
		operand_of(matcher, item)->offset = *offset;
		*phrase = lappend(*phrase, operand_of(matcher, item));
		return true;
	}
	if (item->qoperator.oper != OP_PHRASE ||
		!list_phrase(matcher, item + item->qoperator.left, offset, phrase))
		return false;
	*offset += item->qoperator.distance;
	return list_phrase(matcher, item + 1, offset, phrase);
}

static bool
starts_at(const List *phrase, int start)
{
	ListCell   *cell;

	foreach(cell, phrase)
	{
		const Operand *operand = lfirst(cell);

		if (!bms_is_member(start + operand->offset, operand->found))
			return false;
	}
	return true;
}

static void
mark_phrase(const List *phrase)
{
	const Operand *first = linitial(phrase);
	int			start = -1;
	ListCell   *cell;

	while ((start = bms_next_member(first->found, start)) >= 0)
	{
		CHECK_FOR_INTERRUPTS();
		if (!starts_at(phrase, start))
			continue;
		foreach(cell, phrase)
		{
			Operand    *operand = lfirst(cell);

			operand->marked = bms_add_member(operand->marked, start + operand->offset);
		}
	}
}

/* Marks the phrases under item, except for those that it excludes. */
static void
mark(const Matcher *matcher, const QueryItem *item, bool is_excluded)
{
	List	   *phrase = NIL;
	int			offset = 0;

	if (list_phrase(matcher, item, &offset, &phrase))
	{
		if (!is_excluded)
			mark_phrase(phrase);
	}
	else if (item->qoperator.oper == OP_NOT)
		mark(matcher, item + 1, !is_excluded);
	else
	{
		mark(matcher, item + item->qoperator.left, is_excluded);
		mark(matcher, item + 1, is_excluded);
	}
	list_free(phrase);
}

/* Forgets that a token matches an operand, unless the rest of the phrase stands around it. */
static void
keep_whole_phrases(HeadlineParsedText *parsed, TSQuery query)
{
	Matcher		matcher = {GETQUERY(query), palloc0(query->size * sizeof(Operand))};
	int			kept = 0;

	for (int i = 0; i < parsed->curwords; i++)
	{
		if (parsed->words[i].item != NULL)
		{
			Operand    *operand = operand_of(&matcher, parsed->words[i].item);

			operand->found = bms_add_member(operand->found, parsed->words[i].pos);
		}
	}
	if (query->size > 0)
		mark(&matcher, matcher.items, false);

	/* A token has one entry, and a repeated one for each further operand that it matches. */
	for (int i = 0; i < parsed->curwords; i++)
	{
		HeadlineWordEntry entry = parsed->words[i];

		if (entry.item != NULL && !bms_is_member(entry.pos, operand_of(&matcher, entry.item)->marked))
			entry.item = NULL;
		if (entry.repeated && parsed->words[kept - 1].item == NULL)
			parsed->words[kept - 1].item = entry.item;
		else if (!entry.repeated || entry.item != NULL)
			parsed->words[kept++] = entry;
	}
	parsed->curwords = kept;
}

/* Of the tokens that share one character of the text, the first has it and takes their marks. */
static void
move_empty_marks(HeadlineParsedText *parsed)
{
	HeadlineWordEntry *written = NULL;

	for (int i = 0; i < parsed->curwords; i++)
	{
		HeadlineWordEntry *entry = &parsed->words[i];

		if (entry->repeated)
			continue;
		if (entry->len > 0)
			written = entry;
		else if (entry->selected && written != NULL)
			written->selected = written->in = true;
		entry->skip = entry->len == 0;
	}
}

/* Makes one token of selected neighbours, so that they get one pair of tags. */
static void
join_marks(HeadlineParsedText *parsed)
{
	HeadlineWordEntry *first = NULL;

	for (int i = 0; i < parsed->curwords; i++)
	{
		HeadlineWordEntry *entry = &parsed->words[i];

		if (entry->repeated || (entry->in && entry->skip))
			continue;
		if (!entry->in || !entry->selected)
			first = NULL;
		else if (first == NULL || first->len + entry->len > PG_UINT16_MAX)
			first = entry;
		else
		{
			first->word = repalloc(first->word, first->len + entry->len);
			memcpy(first->word + first->len, entry->word, entry->len);
			first->len += entry->len;
			entry->skip = true;
		}
	}
}

PG_FUNCTION_INFO_V1(han_parser_headline);
Datum
han_parser_headline(PG_FUNCTION_ARGS)
{
	HeadlineParsedText *parsed = (HeadlineParsedText *) PG_GETARG_POINTER(0);
	List	   *options = list_copy((List *) PG_GETARG_POINTER(1));
	TSQuery		query = PG_GETARG_TSQUERY(2);

	/* By default a word of three bytes is too short to end a fragment.  A later option wins. */
	options = lcons(makeDefElem("ShortWord", (Node *) makeString("0"), -1), options);

	restore_spelling(parsed);
	keep_whole_phrases(parsed, query);
	DirectFunctionCall3(prsd_headline, PointerGetDatum(parsed), PointerGetDatum(options),
						PointerGetDatum(query));
	move_empty_marks(parsed);
	join_marks(parsed);
	PG_RETURN_POINTER(parsed);
}
