// The page, the type and the look of tables. Only fonts that come with Typst are used.

#let article(title: "", author: "", body) = {
  set document(title: title, author: author, date: none)
  set page(paper: "a4", margin: (x: 24mm, top: 22mm, bottom: 24mm), numbering: "1")
  set text(font: "New Computer Modern", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.56em, spacing: 0.95em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.5em, below: 0.85em)
  show heading.where(level: 1): set text(size: 12.5pt)
  show heading.where(level: 2): set text(size: 11pt)
  set math.equation(numbering: "(1)", supplement: none)
  show math.equation.where(block: false): box
  show ref: it => {
    let is_equation = it.element != none and it.element.func() == math.equation
    let is_source = it.element != none and it.element.at("kind", default: none) == "reference"
    if is_equation [(#it)] else if is_source [\[#it\]] else { it }
  }
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.where(kind: table): set block(above: 1.4em, below: 1.4em)
  show figure.caption: it => block(width: 100%, {
    set align(left)
    set text(size: 9pt)
    [*#it.supplement #context it.counter.display(it.numbering).* #it.body]
  })
  show raw: box
  // No line ends within "T = 1" or "Proposition 3.2".
  show " = ": "\u{a0}=\u{a0}"
  show regex("(Proposition|Remark|Set|Appendix|Table) [0-9A-E]"): it => it.text.replace(" ", "\u{a0}")
  set enum(indent: 0.6em)
  set list(indent: 0.6em)

  align(center, {
    set par(justify: false)
    block(width: 80%, text(size: 16pt, weight: "bold", hyphenate: false, title))
    v(0.5em)
    text(size: 11pt, author)
    v(1em)
  })
  body
}

// Rules above and below the headings and at the foot, as in most journals.
#let ruled_table(headings, rows, columns: auto, align: left, size: 9pt, gap: 5pt) = {
  set text(size: size)
  set par(justify: false)
  table(
    columns: if columns == auto { headings.len() } else { columns },
    align: align,
    stroke: none,
    inset: (x: gap, y: 3pt),
    table.hline(stroke: 0.7pt),
    table.header(..headings),
    table.hline(stroke: 0.4pt),
    ..rows.flatten().map(cell => table.cell(breakable: false, cell)),
    table.hline(stroke: 0.7pt),
  )
}

// The alignment of a table whose first columns hold words, and the rest numbers.
#let words_then_numbers(count) = (column, row) => bottom + if column < count { left } else { right }

// Computed text, with its Greek letters and V₀ set as mathematics.
#let with_symbols(words) = {
  show regex("[γθκμρσ]"): it => math.equation(symbol(it.text))
  show "V₀": $V_0$
  show regex("\\b\\w_\\w\\b"): it => {
    let (letter, index) = it.text.split("_")
    math.equation(math.attach(symbol(letter), b: symbol(index)))
  }
  show regex("√\\d+(\\.\\d+)?"): it => $sqrt(#it.text.trim("√"))$
  words
}

// A computed list of parameters, such as "T = 1, r = 5%", in which a lone letter is a symbol.
#let parameter_list(words) = {
  show regex("\\b[HTnqr]\\b|T\\b"): it => math.equation(symbol(it.text))
  with_symbols(words)
}

#let Kd = $K_d$
#let Kc = $K_c$
