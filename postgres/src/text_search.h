#ifndef HAN_TEXT_SEARCH_H
#define HAN_TEXT_SEARCH_H

/* This mirrors parser.rs.  Configurations store the numbers, so they must never change. */
typedef enum
{
	HAN_ASCII_WORD = 1,
	HAN_WORD = 2,
	HAN_FOLDED = 3,
	HAN_BREAK = 4,
	HAN_BLANK = 5
} HanTokenType;

#endif
