/*
 * ts_headline for our parsers.
 *
 * The default parser's function chooses the fragments, so all its options
 * work.  Alone, it would mark each character of a phrase apart, and mark it
 * outside the phrase too.  Its time also grows with the cube of a phrase's
 * length, so it is shown only the two ends of each.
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
	QueryOperand *end;			/* if it ends the phrase, what stands for it in the outline */
} Operand;

typedef struct
{
	QueryItem  *items;
	Operand    *operands;		/* one for each item */
	List	   *phrases;		/* the operands of each that the text has */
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

/* Tells whether the text has the phrase. */
static bool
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
	return first->marked != NULL;
}

/* Marks the phrases under item, except for those that it excludes. */
static void
mark(Matcher *matcher, const QueryItem *item, bool is_excluded)
{
	List	   *phrase = NIL;
	int			offset = 0;

	if (list_phrase(matcher, item, &offset, &phrase))
	{
		if (!is_excluded && mark_phrase(phrase))
			matcher->phrases = lappend(matcher->phrases, list_copy(phrase));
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

static Matcher
match(const HeadlineParsedText *parsed, TSQuery query)
{
	Matcher		matcher = {GETQUERY(query), palloc0(query->size * sizeof(Operand)), NIL};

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
	return matcher;
}

/*
 * A query that requires the first and the last operand of each phrase.  It has
 * no lexemes, since the default parser knows an operand by its address.
 */
static TSQuery
outline(const List *phrases)
{
	TSQuery		query = palloc0(HDRSIZETQ + 4 * list_length(phrases) * sizeof(QueryItem));
	QueryItem  *item = GETQUERY(query);
	ListCell   *cell;

	foreach(cell, phrases)
	{
		Operand    *first = linitial((List *) lfirst(cell));
		Operand    *last = llast((List *) lfirst(cell));

		/* An operator's right operand follows it, and its left one follows that. */
		if (lnext(phrases, cell) != NULL)
			(item++)->qoperator = (QueryOperator) {QI_OPR, OP_AND, 0, first == last ? 2 : 4};
		if (first != last)
		{
			(item++)->qoperator = (QueryOperator) {QI_OPR, OP_PHRASE, last->offset, 2};
			last->end = &(item++)->qoperand;
			last->end->type = QI_VAL;
		}
		first->end = &(item++)->qoperand;
		first->end->type = QI_VAL;
	}
	query->size = item - GETQUERY(query);
	return query;
}

/*
 * Leaves the tokens matching only the outline, and tells for each entry that
 * is left whether it is in a whole phrase.
 */
static bool *
keep_whole_phrases(HeadlineParsedText *parsed, const Matcher *matcher)
{
	bool	   *is_marked = palloc0(parsed->curwords * sizeof(bool));
	int			kept = 0;
	int			token = 0;

	/* A token has one entry, and a repeated one for each further operand that it matches. */
	for (int i = 0; i < parsed->curwords; i++)
	{
		HeadlineWordEntry entry = parsed->words[i];
		const Operand *operand = entry.item != NULL ? operand_of(matcher, entry.item) : NULL;
		bool		is_in_phrase = operand != NULL && bms_is_member(entry.pos, operand->marked);

		if (!entry.repeated)
			token = kept;
		is_marked[token] |= is_in_phrase;
		entry.item = is_in_phrase ? operand->end : NULL;
		if (entry.repeated && parsed->words[token].item == NULL)
			parsed->words[token].item = entry.item;
		else if (!entry.repeated || entry.item != NULL)
			parsed->words[kept++] = entry;
	}
	parsed->curwords = kept;
	return is_marked;
}

/* Chooses the fragments, and tells whether they show a match. */
static bool
choose(HeadlineParsedText *parsed, List *options, TSQuery query, const bool *is_marked)
{
	bool		shows_match = false;

	DirectFunctionCall3(prsd_headline, PointerGetDatum(parsed), PointerGetDatum(options),
						PointerGetDatum(query));
	for (int i = 0; i < parsed->curwords; i++)
	{
		parsed->words[i].selected = parsed->words[i].in && is_marked[i];
		shows_match |= parsed->words[i].selected;
	}
	return shows_match;
}

/* Forgets the fragments, and gives a query that any one end of a phrase matches. */
static TSQuery
settle_for_any(HeadlineParsedText *parsed)
{
	TSQuery		query = palloc0(HDRSIZETQ + sizeof(QueryItem));

	query->size = 1;
	GETQUERY(query)->type = QI_VAL;
	for (int i = 0; i < parsed->curwords; i++)
	{
		HeadlineWordEntry *entry = &parsed->words[i];

		entry->in = entry->selected = entry->replace = entry->skip = false;
		if (entry->item != NULL)
			entry->item = &GETQUERY(query)->qoperand;
	}
	return query;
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
	Matcher		matcher;
	TSQuery		ends;
	bool	   *is_marked;

	/* By default a word of three bytes is too short to end a fragment.  A later option wins. */
	options = lcons(makeDefElem("ShortWord", (Node *) makeString("0"), -1), options);

	restore_spelling(parsed);
	matcher = match(parsed, query);
	ends = outline(matcher.phrases);
	is_marked = keep_whole_phrases(parsed, &matcher);
	/* Before PostgreSQL 16, keywords that are far apart give the start of the text. */
	if (matcher.phrases == NIL || !choose(parsed, options, ends, is_marked))
		choose(parsed, options, settle_for_any(parsed), is_marked);
	move_empty_marks(parsed);
	join_marks(parsed);
	PG_RETURN_POINTER(parsed);
}
