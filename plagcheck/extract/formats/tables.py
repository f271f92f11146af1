"""Tables in the formats that have no element for one, only marks where cells and rows end."""

from plagcheck.extract.transcript import Story
from plagcheck.structure import Role


class MarkedTable:
    """Follows one story. A table inside a cell counts as that cell's paragraphs."""

    def __init__(self, story: Story) -> None:
        self._story = story
        self._column = 0

    def place(self, in_table: bool) -> None:
        """Says where the present paragraph stands."""
        if in_table:
            for role in (Role.TABLE, Role.TABLE_ROW, Role.TABLE_CELL):
                if not self._story.is_within(role):
                    self._story.open(role, self._column if role is Role.TABLE_CELL else 0)
        else:
            self._story.close(Role.TABLE)
            self._column = 0

    def end_paragraph(self, in_table: bool) -> None:
        self.place(in_table)
        self._story.end_paragraph()

    def end_cell(self) -> None:
        self.end_paragraph(in_table=True)
        self._story.close(Role.TABLE_CELL)
        self._column += 1

    def end_row(self) -> None:
        self._story.end_paragraph()
        self._story.close(Role.TABLE_ROW)
        self._column = 0
