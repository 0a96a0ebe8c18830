"""Values that JSON has no type for."""

from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import numpy
import pandas
import pytest

from tantivy_han import Index

TAIPEI = timezone(timedelta(hours=8))
UUID_TEXT = "12345678-1234-5678-1234-567812345678"


@pytest.mark.parametrize(
    "value, expected",
    [
        (date(2024, 5, 1), "2024-05-01"),
        (datetime(2024, 5, 1, 9, 30), "2024-05-01T09:30:00"),
        (datetime(2024, 5, 1, 7, tzinfo=TAIPEI), "2024-04-30T23:00:00+00:00"),
        (time(9, 30), "09:30:00"),
        (pandas.Timestamp("2024-05-01 09:30", tz=TAIPEI), "2024-05-01T01:30:00+00:00"),
        (numpy.datetime64("2024-05-01"), "2024-05-01"),
        (numpy.datetime64("2024-05-01T09:30", "ns"), "2024-05-01T09:30:00"),
        (Decimal("19.90"), 19.9),
        (UUID(UUID_TEXT), UUID_TEXT),
        (numpy.bool_(True), True),
        (numpy.uint8(7), 7),
        (numpy.float32(0.5), 0.5),
        (numpy.longdouble(0.5), 0.5),
        (numpy.array(["a", "b"], dtype=object), ["a", "b"]),
        (float("nan"), None),
        (numpy.float32("nan"), None),
        (Decimal("NaN"), None),
        (numpy.datetime64("NaT", "ns"), None),
        (pandas.NaT, None),
        (pandas.NA, None),
    ],
)
def test_what_a_value_comes_back_as_and_that_it_finds_itself(value, expected):
    index = Index()
    index.add([{"id": 1, "text": "", "value": value}, {"id": 2, "text": "", "value": "other"}])
    assert repr(index.get(1)["value"]) == repr(expected)
    assert [hit.id for hit in index.search(filter={"value": value})] == [1]


@pytest.mark.parametrize("value", [timedelta(1), numpy.timedelta64(1, "ns"), numpy.complex64(1)])
def test_other_values_are_refused(value):
    with pytest.raises(
        TypeError, match=r'documents\[0\]\["value"\] must be .*, not (time|complex)'
    ):
        Index().add([{"id": 1, "text": "", "value": value}])


def test_a_uuid_is_an_id():
    index, id = Index(), UUID(UUID_TEXT)
    index.add([{"id": id, "text": "高雄"}])
    assert id in index and index.get(id)["id"] == UUID_TEXT
    assert index.delete([id]) == 1


@pytest.mark.parametrize(
    "condition, expected",
    [
        (date(2024, 5, 1), [1, 2, 3]),
        ({"!=": date(2024, 5, 1)}, [0, 4]),
        ({"<=": date(2024, 5, 1)}, [0, 1, 2, 3]),
        ({"<": date(2024, 5, 1)}, [0]),
        ({">": date(2024, 5, 1)}, [4]),
        (datetime(2024, 5, 1), [1, 2]),
        ({">=": datetime(2024, 5, 1)}, [1, 2, 3, 4]),
        ({">": datetime(2024, 5, 1)}, [3, 4]),
        ("2024-05-01", [1]),
    ],
)
def test_a_date_in_a_filter_is_its_whole_day(condition, expected):
    index, day = Index(), datetime(2024, 5, 1)
    moments = [day - timedelta(0, 1), day.date(), day, day + timedelta(0.99), day + timedelta(1)]
    index.add({"id": id, "text": "", "at": at} for id, at in enumerate(moments))
    assert [hit.id for hit in index.search(filter={"at": condition}, sort="at")] == expected


@pytest.mark.parametrize("prepare", [lambda frame: frame, pandas.DataFrame.convert_dtypes])
def test_a_frame_with_gaps(prepare):
    frame = pandas.DataFrame(
        {
            "id": [1, 2],
            "text": ["高雄", None],
            "price": [9.5, None],
            "brand": pandas.Categorical(["a", None]),
            "added": pandas.to_datetime(["2024-05-01", None]),
        }
    )
    index = Index()
    index.add(prepare(frame).to_dict("records"))
    assert list(index) == [
        {"id": 1, "text": "高雄", "price": 9.5, "brand": "a", "added": "2024-05-01T00:00:00"},
        {"id": 2, "text": None, "price": None, "brand": None, "added": None},
    ]
    assert index.delete(filter={"id": frame["id"][frame["price"].isna()]}) == 1
