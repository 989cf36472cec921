// The only way for a result into the text. `collecting.py` writes the file; its strings stay text.
#let results = json("results.json")

// A named value, which is also a macro in tables/numbers.tex. The label lets a test list them.
#let value(name) = [#results.values.at(name)#metadata(name)<quoted>]

// A value is absent when it does not apply, so a sentence asks before it gives a verdict.
#let has(name) = name in results.values

#let fact(name) = results.facts.at(name)
#let rows(name) = results.tables.at(name)
#let records(name) = results.records.at(name)

// "matches" or "match", to suit the number of figures that have this verdict.
#let figures_verb(verdict, one, several) = {
  if results.values.at("figures-" + verdict + "-count") == "one" { one } else { several }
}

// Whether a comparison fails that is not among the discrepancies which we know and list.
#let a_table_fails = results.facts.pairs().any(((name, is_true)) => (
  name.ends-with("-fails") and is_true
))
#let something_new_fails = has("figures-failed") or has("failures-not-weighed") or a_table_fails
