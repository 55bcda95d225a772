"""The contents of a report, as plain data that can be stored."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from ...scenarios.display import Table


@dataclass(frozen=True)
class Drawing:
    """A picture that has been drawn."""

    title: str
    svg: str
    caption: str


@dataclass(frozen=True)
class Document:
    """A title, the answer in a sentence or two, warnings, and then the evidence."""

    title: str
    answer: str
    """Its first line answers the question, and each further line is a finding beside that."""
    notes: Sequence[str]
    sections: Sequence[Table | Drawing]
    recipe: Table
    """What it takes to get the same result again."""
    command: str = ""
    details: Sequence[str] = ()
    """The titles of the tables that a terminal leaves out, and a report folds."""
    lead: Sequence[str] = ()
    """The titles of the sections that matter most, in order. They are shown before the rest."""

    def in_reading_order(self) -> list[Table | Drawing]:
        """The sections that are not empty: the `lead`, the rest, and last the `details`."""
        place = {title: k - len(self.lead) for k, title in enumerate(self.lead)}
        place |= dict.fromkeys(self.details, 1)
        filled = [each for each in self.sections if isinstance(each, Drawing) or each.rows]
        return sorted(filled, key=lambda each: place.get(each.title, 0))

    @property
    def tables(self) -> list[Table]:
        """The sections that are tables."""
        return [section for section in self.sections if isinstance(section, Table)]

    def to_json(self) -> str:
        """The document as it is stored."""
        return json.dumps(self, default=lambda x: x.tolist() if hasattr(x, "tolist") else vars(x))

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """The document that was stored."""
        sections = [
            Drawing(**each) if "svg" in each else Table(**each) for each in stored["sections"]
        ]
        return cls(**{**stored, "sections": sections, "recipe": Table(**stored["recipe"])})
