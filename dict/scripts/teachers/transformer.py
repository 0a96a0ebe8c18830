"""A pretrained transformer that says where words start and end, and which are persons."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import torch
from transformers import AutoTokenizer, BertModel

import lexicons
from teachers.text import Opinion, simplified

PRETRAINED = "google-bert/bert-base-multilingual-cased"
REVISION = "3f076fdb1ab68d5b2880cb87a0886f315b8146f8"
# Half of them: the upper layers double the time and know little about words.
LAYERS = 6
# The lowest keep their weights, which spares a fifth of the tuning.
FROZEN_LAYERS = 2
MAX_UNITS = 510
STARTS, ENDS, PERSON = range(3)

LONGEST_HINT = 4
JIEBA_BANDS = 4
# CC-CEDICT, and each band of jieba's frequencies.
HINT_SOURCES = 1 + JIEBA_BANDS
HINTS = HINT_SOURCES * LONGEST_HINT * LONGEST_HINT
# Hints start from nothing, and must grow to the size of the encoder's states.
HINT_SCALE = 8
# The vocabulary lacks these marks.
STAND_INS = str.maketrans("“”‘’—…", "「」『』-.")


class Tagger(torch.nn.Module):
    """The encoder, which is also told of the listed words that cover each unit."""

    def __init__(self) -> None:
        super().__init__()
        self.tokenizer = AutoTokenizer.from_pretrained(PRETRAINED, revision=REVISION)
        self.encoder = BertModel.from_pretrained(
            PRETRAINED,
            revision=REVISION,
            num_hidden_layers=LAYERS,
            add_pooling_layer=False,
            hidden_dropout_prob=0.0,
            attention_probs_dropout_prob=0.0,
        )
        self.encoder.embeddings.requires_grad_(False)
        self.encoder.encoder.layer[:FROZEN_LAYERS].requires_grad_(False)
        width = self.encoder.config.hidden_size
        self.hints = torch.nn.Parameter(torch.zeros(HINTS, width))
        self.head = torch.nn.Linear(width, 3)
        self._token = functools.cache(self._first_piece)

    def forward(self, sentences: Sequence[Sequence[str]]) -> torch.Tensor:
        """Return log odds by sentence, by unit, and by `STARTS`, `ENDS` or `PERSON`."""
        length = max(map(len, sentences)) + 2
        tokens = torch.full((len(sentences), length), self.tokenizer.pad_token_id)
        hints = torch.zeros(len(sentences), length, HINTS)
        for row, sentence in enumerate(sentences):
            units = [simplified(unit) for unit in sentence]
            ids = [self.tokenizer.cls_token_id, *map(self._token, units)]
            tokens[row, : len(units) + 2] = torch.tensor([*ids, self.tokenizer.sep_token_id])
            hints[row, 1:].view(-1)[[unit * HINTS + hint for unit, hint in _hints(units)]] = 1
        is_text = (tokens != self.tokenizer.pad_token_id)[:, None, None, :]
        states = self.encoder.embeddings(tokens)
        for depth, layer in enumerate(self.encoder.encoder.layer):
            if depth == FROZEN_LAYERS:
                states = states + HINT_SCALE * hints @ self.hints
            states = layer(states, is_text)
        return self.head(states[:, 1:-1])

    def opinions(self, sentences: Sequence[Sequence[str]], batch_size: int = 600) -> list[Opinion]:
        """Return what the model makes of each sentence of units."""
        found = {}
        for batch in batches([len(sentence) for sentence in sentences], batch_size):
            with torch.inference_mode():
                odds = self([sentences[index] for index in batch])
            for index, padded in zip(batch, odds, strict=True):
                row = padded[: len(sentences[index])]
                cuts = (row[:-1, ENDS] + row[1:, STARTS]) / 2
                found[index] = Opinion([0.0, *_rounded(cuts)], _rounded(row[:, PERSON]))
        return [found[index] for index in range(len(sentences))]

    def quantise(self) -> None:
        """Turn the encoder's weights into bytes, which makes it half as fast again."""
        torch.ao.quantization.quantize_dynamic(
            self.encoder.encoder,
            {torch.nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig},
            inplace=True,
        )

    def _first_piece(self, unit: str) -> int:
        pieces = self.tokenizer.encode(unit.translate(STAND_INS), add_special_tokens=False)
        return int(pieces[0] if pieces else self.tokenizer.unk_token_id)


def batches(lengths: Sequence[float], size: int) -> Iterator[list[int]]:
    """Group indices by like `lengths`, about `size` units to a group, so that little is padding."""
    batch: list[int] = []
    for index in sorted(range(len(lengths)), key=lengths.__getitem__):
        batch.append(index)
        if len(batch) * lengths[index] >= size:
            yield batch
            batch = []
    if batch:
        yield batch


def _rounded(odds: torch.Tensor) -> list[float]:
    return [round(value, 1) for value in odds.tolist()]


def _hints(units: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield each unit of each listed word, with a number for the list, length and place."""
    listed = _listed_words()
    for start in range(len(units)):
        for length in range(1, min(LONGEST_HINT, len(units) - start) + 1):
            for source in listed.get("".join(units[start : start + length]), ()):
                first = (source * LONGEST_HINT + length - 1) * LONGEST_HINT
                yield from ((start + place, first + place) for place in range(length))


@functools.cache
def _listed_words() -> dict[str, set[int]]:
    listed = defaultdict(set)
    for word in lexicons.jieba():
        listed[simplified(word.text)].add(min(int(math.log10(word.frequency)), JIEBA_BANDS - 1))
    for entry in lexicons.cedict():
        listed[simplified(entry.simplified)].add(JIEBA_BANDS)
    return dict(listed)
