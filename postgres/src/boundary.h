/*
 * The values that pass between C and Rust, and the functions of lib.rs.
 *
 * The half of the extension that calls PostgreSQL is in C, so that the
 * server's own headers decide the ABI, whatever its version.
 */
#ifndef HAN_BOUNDARY_H
#define HAN_BOUNDARY_H

#include "fmgr.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

/* These mirror boundary.rs. */
typedef struct
{
	const char *bytes;
	size_t		length;
} HanText;

typedef bool (*HanInterrupt) (void);

typedef enum
{
	HAN_DONE,
	HAN_REFUSED,
	HAN_PANICKED
} HanStatus;

typedef struct
{
	HanStatus	status;
	char	   *bytes;
	size_t		length;
} HanReply;

extern HanReply tantivy_han_grams(HanText source, HanInterrupt interrupt);
extern HanReply tantivy_han_words(HanText source, HanInterrupt interrupt);
extern HanReply tantivy_han_highlight(HanText source, HanText query, int32 max_chars,
									  HanInterrupt interrupt);
extern HanReply tantivy_han_fingerprint(void);
extern HanReply tantivy_han_query_json(HanText query, bool exact, bool every_word);
extern HanReply tantivy_han_contains(HanText source, HanText query, HanInterrupt interrupt);
extern HanReply tantivy_han_text_keys(HanText source, HanInterrupt interrupt);
extern HanReply tantivy_han_query_keys(HanText query, HanInterrupt interrupt);
extern HanReply tantivy_han_parse_units(HanText source, HanInterrupt interrupt);
extern HanReply tantivy_han_parse_words(HanText source, HanInterrupt interrupt);
extern HanReply tantivy_han_normalize(HanText token);
extern void tantivy_han_free(HanReply reply);

extern HanText han_lend_bytes(const char *bytes, size_t length);
extern HanText han_lend(const text *value);
extern bool han_interrupt(void);
extern text *han_receive(HanReply reply);

#endif
