r"""The LaTeX file of a table. It compiles alone, and another document can `\input` it.

It needs no package. The title appears only when the file is compiled alone, since a manuscript
has its own caption.
"""

import math
from typing import NamedTuple

from varswap.pipeline.latex.columns import Column
from varswap.pipeline.latex.layout import LINE, Block, groups_of, layout_of
from varswap.pipeline.latex.text import escaped, width

_LINES_IN_A_FLOAT = 48  # A page holds 54 lines of 9pt type, and the caption needs some.
_LINES_IN_A_PIECE = 22  # Two pieces fit on a page, with their headings.
_LINES_IN_A_HEADING = 4

_SHORT_USE = r"% Use: \begin{table} \caption{...} \input{this file} \end{table}"
_LONG_USE = (
    r"% Too long for a float. Use: {\def\varswapcaption{\caption{...}} \input{this file}}"
    "\n"
    r"% With \usepackage{longtable}, it runs on from page to page."
)
_OPENING = r"""\makeatletter\ifx\documentclass\@twoclasseserror\def\varswapend{}\else
\documentclass[11pt,a4paper]{article}\usepackage{longtable}\pagestyle{empty}
\def\varswapend{\end{document}}\def\varswapbegin{\begin{document}
{\raggedright\bfseries TITLE\par}}\expandafter\varswapbegin\fi
\par\begingroup\parindent=0pt\parskip=0pt\tabcolsep=2pt
\def\varswaprule{\noalign{\vskip2pt}\hline\noalign{\vskip2pt}}"""

# The manuscript's caption is set here, as a float would set it. A longtable steps the counter
# of tables, so that is undone. Without that package, a long table is a series of short ones.
_LONG_OPENING = r"""\ifdefined\varswapcaption\par\bigskip\def\@captype{table}
\vskip0pt plus 8\baselineskip\penalty-100\vskip0pt plus -8\baselineskip
\varswapcaption\par\nobreak\fi
\ifdefined\longtable
\LTleft=0pt\LTright=0pt\LTpre=\medskipamount\LTpost=0pt\LTchunksize=10000
\def\varswapopen{\edef\theHtable{varswap.\the\c@LT@tables}%
\expandafter\longtable\expandafter{\varswapcolumns}\varswaphead\endhead\varswaprule\endfoot}
\def\varswapclose{\endlongtable\addtocounter{table}{-1}}\def\varswapbreak{}
\else
\def\varswapopen{\medskip\def\next{\csname tabular*\endcsname{\linewidth}[t]}%
\expandafter\next\expandafter{\varswapcolumns}\varswaphead}
\def\varswapclose{\varswaprule\endtabular\par}\def\varswapbreak{\varswapclose\varswapopen}
\fi"""


class _Row(NamedTuple):
    source: str
    lines: int  # An estimate of its height.


def opening(title: str) -> str:
    r"""It opens a group, with @ a letter. The file must end in `\endgroup\varswapend`."""
    return _OPENING.replace("TITLE", escaped(title))


def latex_file(title: str, columns: list[Column], notes: list[str]) -> str:
    layout = layout_of(columns)
    blocks = [(block, _rows(block)) for block in layout.blocks]
    height = sum(_LINES_IN_A_HEADING + sum(row.lines for row in rows) for _, rows in blocks)
    height += sum(_lines(width(note), LINE) for note in notes) + len(layout.in_notes)
    is_long = height > _LINES_IN_A_FLOAT
    set_block = _long_table if is_long else _short_table
    lines = [
        _LONG_USE if is_long else _SHORT_USE,
        opening(title),
        *([_LONG_OPENING] if is_long else []),
        r"\makeatother\footnotesize\raggedright",
        *(line for block, rows in blocks for line in set_block(block, rows)),
        *([rf"\smallskip {_said_once(layout.in_notes)}\par"] if layout.in_notes else []),
        *(rf"\smallskip {escaped(note)}\par" for note in notes),
        r"\medskip\endgroup\varswapend",
    ]
    return "\n".join(lines) + "\n"


def _said_once(columns: list[Column]) -> str:
    items = (
        rf"\textit{{{escaped(str(column.heading))}:}} {column.cells[0] or 'blank'}"
        for column in columns
    )
    return f"In every row, {'; '.join(items)}."


def _short_table(block: Block, rows: list[_Row]) -> list[str]:
    return [
        rf"\medskip\begin{{tabular*}}{{\linewidth}}{{{_alignment(block)}}}",
        *_heading(block),
        *(row.source for row in rows),
        r"\varswaprule\end{tabular*}\par",
    ]


def _long_table(block: Block, rows: list[_Row]) -> list[str]:
    lines = [
        rf"\def\varswapcolumns{{{_alignment(block)}}}\def\varswaphead{{%",
        *_heading(block),
        r"}\begingroup\varswapopen",
    ]
    filled = 0
    for row in rows:
        if filled and filled + row.lines > _LINES_IN_A_PIECE:
            lines.append(r"\varswapbreak")
            filled = 0
        lines.append(row.source)
        filled += row.lines
    return [*lines, r"\varswapclose\endgroup"]


def _alignment(block: Block) -> str:
    sides = "".join("c" if column.is_numeric else "l" for column in block.columns)
    return rf"@{{\extracolsep{{\fill}}}}{sides}@{{}}"


def _heading(block: Block) -> list[str]:
    """Each heading has its column's width, so that every piece of a long table lines up."""
    boxes = [
        _box("b", ems, escaped(column.heading.text), centred=column.is_numeric)
        for column, ems in zip(block.columns, block.widths, strict=True)
    ]
    return [r"\varswaprule", *_group_headings(block), _row(boxes) + r"\varswaprule"]


def _group_headings(block: Block) -> list[str]:
    cells, rules, first = [], "", 1
    for group in groups_of(block.columns):
        name, last = group[0].heading.group, first + len(group) - 1
        side = "c@{}" if last == len(block.columns) else "c"
        cells.append(rf"\multicolumn{{{len(group)}}}{{{side}}}{{{escaped(name)}}}" if name else "")
        rules += rf"\cline{{{first}-{last}}}" if name else ""
        first = last + 1
    return [_row(cells) + rules + r"\noalign{\vskip2pt}"] if rules else []


def _rows(block: Block) -> list[_Row]:
    rows = []
    for index in range(len(block.columns[0].cells)):
        cells, height = [], 1
        for column, ems in zip(block.columns, block.widths, strict=True):
            cell, lines = column.cells[index], _lines(column.cell_widths[index], ems)
            cells.append(_box("t", ems, cell) if lines > 1 else cell)
            height = max(height, lines)
        prose = [column for column in block.beneath if column.cells[index]]
        if not prose:
            rows.append(_Row(_row(cells), height))
            continue
        text = r"\par ".join(
            rf"\textit{{{escaped(column.heading.text)}:}} {column.cells[index]}" for column in prose
        )
        # The box claims no width, or it would widen the first column. The star keeps it by its row.
        box = rf"\rlap{{\quad{_box('t', LINE - 1, text)}}}"
        beneath = rf"\multicolumn{{1}}{{@{{}}l}}{{{box}}} \\ \noalign{{\vskip3pt}}"
        height += sum(_lines(c.cell_widths[index] + width(c.heading.text), LINE) for c in prose)
        rows.append(_Row(f"{_row(cells)}*\n{beneath}", height))
    return rows


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _box(anchor: str, ems: float, text: str, centred: bool = False) -> str:
    side = r"\centering" if centred else r"\raggedright"
    return rf"\parbox[{anchor}]{{{ems:.2f}em}}{{{side}\strut {text}\strut}}"


def _lines(text_width: float, line_width: float) -> int:
    """The lines that text takes. One that fits but for rounding takes one."""
    return math.ceil(text_width / line_width - 1e-9) if text_width else 1
