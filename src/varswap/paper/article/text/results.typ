// The only way for a result into the text. A rule collects the file; its strings stay text.
#let results = json("results.json")

// A named value, which is also a macro in tables/numbers.tex.
#let value(name) = [#results.values.at(name)]

// A value is absent when it does not apply, so a sentence asks before it gives a verdict.
#let has(name) = name in results.values

#let fact(name) = results.facts.at(name)
#let rows(name) = results.tables.at(name)
#let records(name) = results.records.at(name)

// How far our curves miss a figure with the parameters that the paper states.
#let figure_record(number) = records("figures").find(entry => entry.number == number)
#let stated_miss(number) = {
  [#value("figure-" + number + "-stated-share") of #figure_record(number).share-of]
}

// "matches" or "match", to suit the number of figures that have this verdict.
#let figures_verb(verdict, one, several) = {
  if results.values.at("figures-" + verdict + "-count") == "one" { one } else { several }
}

// Whether a comparison fails that is not among the discrepancies which we know and list.
#let a_table_fails = results.facts.pairs().any(((name, is_true)) => (
  name.ends-with("-fails") and is_true
))
#let something_new_fails = has("figures-failed") or has("failures-not-weighed") or a_table_fails
